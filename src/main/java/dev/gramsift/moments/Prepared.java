package dev.gramsift.moments;

import dev.gramsift.model.Answer;
import dev.gramsift.model.Warning;
import java.util.List;

/** A window made ready for selection, or the reason that it cannot be. */
public sealed interface Prepared {
    /**
     * A window that poses a problem.
     *
     * @param columns what each column of the design's matrix is
     * @param filled whether a mean stands in for a gap; the scatter then does not change by a few rank-one terms
     */
    record Ready(Design design, List<Column> columns, boolean filled) implements Prepared {}

    record Blocked(Answer.Unsolved answer) implements Prepared {}

    static Prepared blocked(Answer.Obstacle obstacle, String reason, List<Warning> warnings) {
        return new Blocked(new Answer.Unsolved(obstacle, reason, warnings));
    }
}
