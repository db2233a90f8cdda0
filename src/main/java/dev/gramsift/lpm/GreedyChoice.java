package dev.gramsift.lpm;

import dev.gramsift.model.BadInputException;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The loop that every form of greedy conditioning in this package shares. */
final class GreedyChoice {
    private GreedyChoice() {}

    /** Gives the root after conditioning on some columns, or NaN if no allowed support has them. */
    interface Roots {
        double of(int[] columns);
    }

    /** Each call of {@code round} gets the columns so far, and scores them with one more at the end. */
    static Conditioned run(int n, int k, double firstRoot, Function<int[], Roots> round) {
        int[] order = new int[0];
        double[] roots = new double[k + 1];
        roots[0] = firstRoot;
        for (int size = 1; size <= k; size++) {
            Roots scores = round.apply(order);
            int[] best = null;
            for (int j = 0; j < n; j++) {
                int[] candidate = IntStream.concat(Arrays.stream(order), IntStream.of(j))
                        .distinct()
                        .toArray();
                double root = candidate.length == size ? scores.of(candidate) : Double.NaN;
                if (!Double.isNaN(root) && (best == null || DefinitePencil.beats(root, roots[size]))) {
                    best = candidate;
                    roots[size] = root;
                }
            }
            if (best == null) {
                throw new BadInputException("the polynomial allows no support that has " + Arrays.toString(order));
            }
            order = best;
        }
        return new Conditioned(order, roots);
    }
}
