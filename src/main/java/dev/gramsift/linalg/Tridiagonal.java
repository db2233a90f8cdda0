package dev.gramsift.linalg;

import java.util.Arrays;

/**
 * A symmetric matrix reduced to tridiagonal form by Householder reflections I − uu', from the last row up. Row i's
 * reflection acts on the coordinates before i, so every loop starts at zero.
 */
final class Tridiagonal {
    /** Reflections that are applied together, as two matrix products. */
    private static final int BLOCK = 32;

    /** Beside entries near one, a row with a smaller sum of squares is already reduced. */
    private static final double NEGLIGIBLE_SQUARES = 1e-200;

    final double[] diagonal;

    /** Entry i couples i − 1 and i. */
    final double[] beside;

    /** Row i holds the vector u of its reflection in its first i entries, and zeros after them. */
    private final double[][] reflections;

    /** Reads the lower triangle, whose largest entry must be near one, and takes the arrays over. */
    Tridiagonal(double[][] entries) {
        int n = entries.length;
        diagonal = new double[n];
        beside = new double[n];
        reflections = entries;
        double[] image = new double[n];
        for (int i = n - 1; i >= 0; i--) {
            double[] u = entries[i];
            diagonal[i] = u[i];
            Arrays.fill(u, i, n, 0);
            if (i > 0 && makeReflection(u, i)) {
                reflectBothSides(u, i, image);
            }
        }
    }

    /** Turns a row into the u that maps it onto its last entry. Returns false, and zeros, if it needs none. */
    private boolean makeReflection(double[] row, int length) {
        double last = row[length - 1];
        double others = Kernels.dot(row, row, length - 1);
        if (others < NEGLIGIBLE_SQUARES) {
            beside[length] = last;
            Arrays.fill(row, 0, length, 0);
            return false;
        }
        double norm = Math.copySign(Math.sqrt(others + last * last), last);
        beside[length] = -norm;
        row[length - 1] += norm;
        Kernels.scale(1 / Math.sqrt(norm * row[length - 1]), row, length);
        return true;
    }

    /** A ← A − uw' − wu', where w = Au − (u'Au / 2)u, on the leading block. */
    private void reflectBothSides(double[] u, int size, double[] w) {
        for (int i = 0; i < size; i++) {
            w[i] = Kernels.dot(reflections[i], u, i + 1);
            Kernels.axpy(u[i], reflections[i], w, i);
        }
        Kernels.axpy(-Kernels.dot(u, w, size) / 2, u, w, size);
        for (int i = 0; i < size; i++) {
            Kernels.axpy(-u[i], w, reflections[i], i + 1);
            Kernels.axpy(-w[i], u, reflections[i], i + 1);
        }
    }

    /** Turns eigenvectors of the tridiagonal form into those of the matrix, in place. */
    void transformBack(double[][] vectors) {
        int n = diagonal.length;
        double[][] transposed = new double[n][BLOCK];
        double[][] along = new double[n][BLOCK];
        double[][] combined = new double[BLOCK][n];
        for (int first = 2; first < n; first += BLOCK) {
            int count = Math.min(BLOCK, n - first);
            int length = first + count - 1;
            // The block's product is I + U'C. Row r of C is −u_r, carried through the reflections after it.
            for (int r = count - 1; r >= 0; r--) {
                double[] u = reflections[first + r];
                for (int j = 0; j < length; j++) {
                    transposed[j][r] = u[j];
                    combined[r][j] = -u[j];
                }
                for (int later = r + 1; later < count; later++) {
                    double overlap = Kernels.dot(u, reflections[first + later], first + r);
                    Kernels.axpy(-overlap, combined[later], combined[r], length);
                }
            }
            Kernels.multiply(vectors, transposed, along, n, length, count);
            Kernels.multiplyAdd(along, combined, vectors, n, count, length);
        }
    }
}
