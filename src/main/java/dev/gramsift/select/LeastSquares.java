package dev.gramsift.select;

import java.util.Optional;
import java.util.stream.IntStream;

/** The share of the targets that a support explains: the sum over targets of c'G⁻¹c, which is at most 1. */
final class LeastSquares implements Problem {
    private final Features features;
    private final ScaledMatrix gram;
    private final double[][] cross;
    private final double upperBound;

    /** @param cross for each target, its products with the columns of {@code gram} */
    LeastSquares(Features features, ScaledMatrix gram, double[][] cross) {
        this.features = features;
        this.gram = gram;
        this.cross = cross;
        this.upperBound = explainedByAll(gram, cross)
                .map(explained -> IntStream.range(0, cross.length)
                        .mapToDouble(t -> explained[t][t])
                        .sum())
                .filter(share -> share < 1)
                .orElse(1.0);
    }

    /**
     * Returns C'G⁻¹C over all columns. There is none for a thin matrix, nor if a column that the others reproduce
     * within rounding still says something of a target: a support with that column might then explain more.
     */
    static Optional<double[][]> explainedByAll(ScaledMatrix gram, double[][] cross) {
        if (gram.isThin()) {
            return Optional.empty();
        }
        Factor factor = new Factor(gram);
        double[][] forward = new double[cross.length][gram.size()];
        for (int j = 0; j < gram.size(); j++) {
            boolean independent = factor.propose(j) > Factor.DEPENDENT;
            for (int t = 0; t < cross.length; t++) {
                forward[t][factor.size()] = factor.residual(cross[t][j], forward[t]);
                if (!independent && Math.abs(forward[t][factor.size()]) > 1e-10) {
                    return Optional.empty();
                }
            }
            if (independent) {
                factor.accept();
            }
        }
        Entries explained = (s, t) -> factor.product(forward[s], forward[t]);
        return Optional.of(explained.submatrix(IntStream.range(0, cross.length).toArray()));
    }

    @Override
    public Features features() {
        return features;
    }

    @Override
    public Score score(int[] support) {
        Factor factor = Factor.of(gram, features.columns(support));
        double explained = 0;
        for (double[] target : cross) {
            double[] forward = factor.forward(target);
            explained += factor.product(forward, forward);
        }
        return new Score(Math.min(explained, 1), factor.size());
    }

    @Override
    public double tolerance(double value) {
        return 1e-12 + 1e-9 * (1 - value);
    }

    @Override
    public double upperBound(int k) {
        return upperBound;
    }

    @Override
    public Optional<ScaledMatrix> gram() {
        return Optional.of(gram);
    }
}
