package dev.gramsift.quality;

import dev.gramsift.Gramsift;
import dev.gramsift.model.Columns;
import dev.gramsift.model.Names;
import dev.gramsift.model.Row;
import dev.gramsift.model.Search;
import dev.gramsift.model.Solution;
import dev.gramsift.testing.Streams;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Regressions that had no part in choosing the search's constants. A far longer search is the reference. */
final class GeneratedProblems {
    private static final int ROWS = 200;
    private static final int FEATURES = 150;
    private static final int SEEDS = 4;
    private static final long LONG_EFFORT = 600_000_000;

    /** How the features depend on each other. */
    private enum Family {
        /** Neighbours correlate at 0.9. */
        CHAIN,
        /** Eight hidden factors drive them all. */
        FACTORS,
        /** A random walk along the columns, as smooth as a spectrum. */
        WALK
    }

    private GeneratedProblems() {}

    static void print() {
        System.out.println("| Features | Problems | Reached | Greedy | Refined | Forward |");
        System.out.println("| --- | ---: | ---: | ---: | ---: | ---: |");
        for (Family family : Family.values()) {
            List<double[]> ratios = new ArrayList<>();
            for (int seed = 0; seed < SEEDS; seed++) {
                double[][] rows = rows(family, new Random(seed));
                IntStream.of(5, 10, 15).forEach(k -> ratios.add(lossRatios(rows, k)));
            }
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %d | %d | %.4f | %.4f | %.4f |%n",
                    Names.of(family),
                    ratios.size(),
                    ratios.stream().filter(ratio -> ratio[1] <= 1 + 1e-6).count(),
                    geometricMean(ratios, 0),
                    geometricMean(ratios, 1),
                    geometricMean(ratios, 2));
        }
    }

    /** The losses of greedy conditioning, the default search and forward selection, over that of the long search. */
    private static double[] lossRatios(double[][] rows, int k) {
        Solution refined = solve(rows, Gramsift.builder().k(k));
        double best = Stream.of(Search.REFINE, Search.EXACT)
                .mapToDouble(search -> solve(
                                rows, Gramsift.builder().k(k).search(search).effort(LONG_EFFORT))
                        .loss())
                .reduce(refined.loss(), Math::min);
        double forward = new RegressionBaselines(rows, FEATURES).forward(k);
        return new double[] {(1 - refined.greedy().roots().get(k)) / best, refined.loss() / best, (1 - forward) / best};
    }

    private static Solution solve(double[][] rows, Gramsift.Builder model) {
        Columns columns = Columns.of(
                IntStream.rangeClosed(0, FEATURES).mapToObj(j -> "x" + j).toList());
        return Streams.solve(
                model.target("x" + FEATURES),
                Arrays.stream(rows).map(row -> Row.of(columns, row)).toList());
    }

    /** The last column is the target: twenty of the features, and noise. */
    private static double[][] rows(Family family, Random random) {
        double[][] loadings =
                Stream.generate(() -> normals(8, random)).limit(FEATURES).toArray(double[][]::new);
        int[] causes = random.ints(0, FEATURES).distinct().limit(20).toArray();
        double[] effects = normals(causes.length, random);
        double[][] rows = new double[ROWS][];
        for (int r = 0; r < ROWS; r++) {
            double[] row = normals(FEATURES + 1, random);
            double[] factors = normals(8, random);
            for (int j = 0; j < FEATURES; j++) {
                double[] own = loadings[j];
                row[j] = switch (family) {
                    case CHAIN -> j == 0 ? row[j] : 0.9 * row[j - 1] + Math.sqrt(0.19) * row[j];
                    case FACTORS ->
                        row[j]
                                + IntStream.range(0, factors.length)
                                        .mapToDouble(f -> own[f] * factors[f])
                                        .sum();
                    case WALK -> j == 0 ? row[j] : row[j - 1] + 0.2 * row[j];
                };
            }
            row[FEATURES] += IntStream.range(0, causes.length)
                    .mapToDouble(c -> effects[c] * row[causes[c]])
                    .sum();
            rows[r] = row;
        }
        return rows;
    }

    private static double[] normals(int count, Random random) {
        return DoubleStream.generate(random::nextGaussian).limit(count).toArray();
    }

    private static double geometricMean(List<double[]> ratios, int method) {
        return Math.exp(ratios.stream()
                .mapToDouble(ratio -> Math.log(ratio[method]))
                .average()
                .orElseThrow());
    }
}
