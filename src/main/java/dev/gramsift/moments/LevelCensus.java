package dev.gramsift.moments;

import dev.gramsift.model.Row;
import java.util.HashMap;
import java.util.Map;

/** Counts the levels in a sliding window, to notice when a text feature that had too many has few enough again. */
final class LevelCensus {
    private final int maxLevels;
    private final Map<String, Map<String, Integer>> levels = new HashMap<>();
    private final Map<String, Integer> overflowedPanes = new HashMap<>();

    LevelCensus(int maxLevels) {
        this.maxLevels = maxLevels;
    }

    void count(Moments pane, int sign) {
        for (Row row : pane.rows()) {
            for (int j = 0; row.labels() != null && j < row.values().length; j++) {
                String label = row.label(j);
                if (label != null) {
                    count(row.columns().name(j), label, sign);
                }
            }
        }
        if (pane.block() != null) {
            pane.block().overflowed().forEach(feature -> tally(overflowedPanes, feature, sign));
            pane.block().columns().stream()
                    .filter(column -> column.kind() == Column.Kind.LEVEL)
                    .forEach(column -> count(column.feature(), column.level(), sign));
        }
    }

    private void count(String feature, String level, int sign) {
        tally(levels.computeIfAbsent(feature, unused -> new HashMap<>()), level, sign);
    }

    private static void tally(Map<String, Integer> counts, String key, int sign) {
        counts.merge(key, sign, (a, b) -> a + b == 0 ? null : a + b);
    }

    boolean overflows(String feature) {
        return overflowedPanes.containsKey(feature)
                || levels.getOrDefault(feature, Map.of()).size() > maxLevels;
    }
}
