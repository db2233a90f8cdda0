package dev.gramsift.window;

import dev.gramsift.model.Row;
import dev.gramsift.model.Update;
import dev.gramsift.moments.Accumulator;
import dev.gramsift.moments.ColumnRules;
import java.util.ArrayList;
import java.util.List;

/** A pane that no closed window holds yet, and that therefore still takes updates. */
final class OpenPane {
    final long index;
    final Accumulator contents;
    final List<Update> retractions = new ArrayList<>();
    private final long start;
    private long end;

    OpenPane(long index, long start, long end, ColumnRules rules) {
        this.index = index;
        this.start = start;
        this.end = end;
        this.contents = new Accumulator(rules);
    }

    static OpenPane of(Pane pane, ColumnRules rules) {
        OpenPane open = new OpenPane(pane.index(), pane.start(), pane.end(), rules);
        open.contents.add(pane.moments());
        open.retractions.addAll(pane.retractions());
        return open;
    }

    void extendTo(long position) {
        end = position;
    }

    /** The weight that it brings to a window, its pending retractions taken off. */
    double netWeight() {
        return contents.weight()
                + retractions.stream()
                        .mapToDouble(update -> ((Row) update.content()).weight())
                        .sum();
    }

    Pane copy() {
        return new Pane(index, start, end, contents.moments(), List.copyOf(retractions));
    }

    /** Returns the pane for good, without its retractions. Only a window that is not wide may turn its rows into a matrix. */
    Pane seal(boolean compact) {
        return new Pane(index, start, end, compact ? contents.compact() : contents.moments(), List.of());
    }
}
