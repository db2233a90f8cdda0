package dev.gramsift.quality;

import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/** What the baselines share. They use none of the product's numerics. */
final class Greedily {
    private Greedily() {}

    /** Adds, of n columns, the one that scores most beside those chosen, until there are k. */
    static List<Integer> grow(List<Integer> start, int k, int n, ToDoubleBiFunction<List<Integer>, Integer> score) {
        if (start.size() >= k) {
            return start;
        }
        int next = best(IntStream.range(0, n).filter(j -> !start.contains(j)), j -> score.applyAsDouble(start, j));
        return grow(with(start, next), k, n, score);
    }

    static int best(IntStream options, IntToDoubleFunction score) {
        return options.mapToObj(option -> Map.entry(option, score.applyAsDouble(option)))
                .max(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
    }

    static List<Integer> with(List<Integer> chosen, int added) {
        return Stream.concat(chosen.stream(), Stream.of(added)).toList();
    }

    static SimpleMatrix pick(SimpleMatrix matrix, List<Integer> rows, List<Integer> columns) {
        SimpleMatrix picked = new SimpleMatrix(rows.size(), columns.size());
        for (int i = 0; i < rows.size(); i++) {
            for (int j = 0; j < columns.size(); j++) {
                picked.set(i, j, matrix.get(rows.get(i), columns.get(j)));
            }
        }
        return picked;
    }
}
