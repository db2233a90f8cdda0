package dev.gramsift.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;

/** Test matrices, and measures of a decomposition that use none of the kernels under test. */
final class Matrices {
    /** Spectra that each defeat a simpler update. */
    enum Shape {
        /** Nothing deflates. */
        DISTINCT,
        /** Poles coincide, so the secular equation has no interval to search. */
        REPEATED,
        /** Roots lie so close together that vectors made from the given weights would not be orthogonal. */
        CLUSTERED,
        /** Copied and constant columns: half of the eigenvalues are zero. */
        HALF_ZERO,
        /** Unscaled columns: sixteen orders of magnitude. */
        SPREAD,
        INDEFINITE;

        double value(int m, int n) {
            return switch (this) {
                case DISTINCT -> 1 + m;
                case REPEATED -> 1 + Math.floorDiv(3 * m, n);
                case CLUSTERED -> 1 + m % 2 + 1e-14 * m;
                case HALF_ZERO -> m < n / 2 ? 0 : m;
                case SPREAD -> Math.pow(10, 8 - 16.0 * m / n);
                case INDEFINITE -> m - n / 2.0;
            };
        }
    }

    private Matrices() {}

    static double[][] gaussian(int rows, int columns, Random random) {
        double[][] matrix = new double[rows][columns];
        for (double[] row : matrix) {
            Arrays.setAll(row, j -> random.nextGaussian());
        }
        return matrix;
    }

    /** Returns the rows of a product of random reflections. */
    static double[][] orthogonal(int n, Random random) {
        double[][] q = new double[n][n];
        for (int i = 0; i < n; i++) {
            q[i][i] = 1;
        }
        for (double[] u : gaussian(Math.min(n, 12), n, random)) {
            for (double[] row : q) {
                double factor = 2 * dot(row, u) / dot(u, u);
                Arrays.setAll(row, j -> row[j] - factor * u[j]);
            }
        }
        return q;
    }

    static double[][] withSpectrum(Shape shape, double[][] basis) {
        int n = basis.length;
        double[][] matrix = new double[n][n];
        for (int m = 0; m < n; m++) {
            addOuter(matrix, shape.value(m, n), basis[m]);
        }
        return matrix;
    }

    static double[][] gram(double[][] rows, int n) {
        double[][] matrix = new double[n][n];
        for (double[] row : rows) {
            addOuter(matrix, 1, row);
        }
        return matrix;
    }

    static void addOuter(double[][] matrix, double rho, double[] v) {
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < matrix.length; j++) {
                matrix[i][j] += rho * (v[i] * v[j]);
            }
        }
    }

    static double dot(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    static double norm(Spectrum spectrum) {
        return Arrays.stream(spectrum.values()).map(Math::abs).max().orElse(0);
    }

    /** Asserts the order, and that the Frobenius norms of A − Q'ΛQ, over ‖A‖, and of QQ' − I are within the tolerance. */
    static void assertDecomposes(Spectrum spectrum, double[][] matrix, double tolerance) {
        int n = matrix.length;
        double norm = Math.max(norm(spectrum), Double.MIN_NORMAL);
        double[][] vectors = spectrum.vectors();
        double[][] rest = new double[n][];
        Arrays.setAll(rest, i -> Arrays.stream(matrix[i]).map(x -> x / norm).toArray());
        double skew = 0;
        for (int m = 0; m < vectors.length; m++) {
            addOuter(rest, -spectrum.values()[m] / norm, vectors[m]);
            for (int other = 0; other < vectors.length; other++) {
                skew += Math.pow(dot(vectors[m], vectors[other]) - (m == other ? 1 : 0), 2);
            }
        }
        assertThat(spectrum.values()).hasSameSizeAs(vectors);
        assertThat(Arrays.stream(spectrum.values()).map(x -> x + 0.0).toArray()).isSorted();
        assertThat(Math.sqrt(
                        Arrays.stream(rest).mapToDouble(row -> dot(row, row)).sum()))
                .as("residual")
                .isBetween(0.0, tolerance);
        assertThat(Math.sqrt(skew)).as("loss of orthogonality").isBetween(0.0, tolerance);
    }
}
