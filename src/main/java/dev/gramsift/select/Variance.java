package dev.gramsift.select;

import java.util.Arrays;
import java.util.Optional;

/** The largest variance of a direction within a support: the top eigenvalue of a principal submatrix. */
final class Variance implements Problem {
    private final Features features;
    private final ScaledMatrix matrix;
    private final double largestEigenvalue;

    /**
     * @param matrix positive semidefinite
     * @param largestEigenvalue of the whole matrix, or a bound on it
     */
    Variance(Features features, ScaledMatrix matrix, double largestEigenvalue) {
        this.features = features;
        this.matrix = matrix;
        this.largestEigenvalue = largestEigenvalue;
    }

    Direction direction(int[] support) {
        return Direction.of(matrix.submatrix(features.columns(support)));
    }

    @Override
    public Features features() {
        return features;
    }

    @Override
    public Score score(int[] support) {
        return new Score(direction(support).value(), features.width(support));
    }

    @Override
    public double tolerance(double value) {
        return 1e-10 * value;
    }

    /** The least of the whole matrix's eigenvalue, the largest trace, and the largest Gershgorin row sum. */
    @Override
    public double upperBound(int k) {
        int width = features.widest(k);
        double bound = Math.min(largestEigenvalue, sumOfLargest(matrix.diagonal(), width));
        if (matrix.isThin()) {
            return bound;
        }
        double rowSum = 0;
        for (int j = 0; j < matrix.size() && rowSum < bound; j++) {
            rowSum = Math.max(rowSum, sumOfLargest(matrix.column(j), width));
        }
        return Math.min(bound, rowSum);
    }

    private static double sumOfLargest(double[] entries, int count) {
        double[] ascending = new double[count];
        for (double entry : entries) {
            double magnitude = Math.abs(entry);
            for (int i = 0; i < count && magnitude > ascending[i]; i++) {
                ascending[Math.max(i - 1, 0)] = ascending[i];
                ascending[i] = magnitude;
            }
        }
        return Arrays.stream(ascending).sum();
    }

    @Override
    public Optional<ScaledMatrix> gram() {
        return Optional.empty();
    }
}
