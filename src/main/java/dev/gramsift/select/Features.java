package dev.gramsift.select;

import dev.gramsift.moments.Design;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The candidates of one problem, numbered in the order of their names. A support is an ascending array of these numbers.
 *
 * @param firstColumns feature f has the matrix columns from {@code firstColumns[f]} up to {@code firstColumns[f + 1]}
 */
record Features(List<String> names, int[] firstColumns, List<String> columnNames) {
    static Features of(Design design) {
        List<Design.Feature> features = design.features();
        int[] firstColumns = new int[features.size() + 1];
        Arrays.setAll(
                firstColumns,
                f -> f < features.size()
                        ? features.get(f).firstColumn()
                        : design.columns().size());
        return new Features(features.stream().map(Design.Feature::name).toList(), firstColumns, design.columns());
    }

    static Features ofSingleColumns(List<String> names) {
        return new Features(names, IntStream.rangeClosed(0, names.size()).toArray(), names);
    }

    int count() {
        return firstColumns.length - 1;
    }

    int first(int feature) {
        return firstColumns[feature];
    }

    int end(int feature) {
        return firstColumns[feature + 1];
    }

    int width(int feature) {
        return end(feature) - first(feature);
    }

    boolean allSingleColumns() {
        return count() == columnNames.size();
    }

    int width(int[] support) {
        int width = 0;
        for (int feature : support) {
            width += width(feature);
        }
        return width;
    }

    /** The most columns that k features can have. */
    int widest(int k) {
        return allSingleColumns()
                ? Math.min(k, count())
                : -IntStream.range(0, count())
                        .map(f -> -width(f))
                        .sorted()
                        .limit(k)
                        .sum();
    }

    int[] columns(int[] support) {
        int[] columns = new int[width(support)];
        int next = 0;
        for (int feature : support) {
            for (int column = first(feature); column < end(feature); column++) {
                columns[next++] = column;
            }
        }
        return columns;
    }

    List<String> names(int[] features) {
        return Arrays.stream(features).mapToObj(names::get).toList();
    }

    /** The support of those of the names that are candidates here. */
    int[] find(List<String> wanted) {
        return wanted.stream()
                .mapToInt(names::indexOf)
                .filter(f -> f >= 0)
                .sorted()
                .distinct()
                .toArray();
    }

    /** Names each column's value, in the columns' order. A negative zero becomes zero. */
    Map<String, Double> byColumn(int[] columns, double[] values) {
        Map<String, Double> named = new LinkedHashMap<>();
        for (int i = 0; i < columns.length; i++) {
            named.put(columnNames.get(columns[i]), values[i] + 0.0);
        }
        return Collections.unmodifiableMap(named);
    }
}
