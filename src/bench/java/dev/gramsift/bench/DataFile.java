package dev.gramsift.bench;

import dev.gramsift.testing.Shared;
import java.util.Arrays;
import java.util.List;

/** One of the public tables of numbers. */
public record DataFile(List<String> names, double[][] rows) {
    public static DataFile read(String name) {
        List<String[]> cells = Shared.cells(Shared.data(name));
        return new DataFile(
                List.of(cells.get(0)),
                cells.stream()
                        .skip(1)
                        .map(row -> Arrays.stream(row)
                                .mapToDouble(Double::parseDouble)
                                .toArray())
                        .toArray(double[][]::new));
    }
}
