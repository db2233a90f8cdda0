package dev.gramsift.lpm;

import dev.gramsift.linalg.Kernels;
import dev.gramsift.linalg.SymmetricMatrix;
import dev.gramsift.model.BadInputException;
import java.util.Arrays;

/** Checks and arithmetic for the dense matrices of this package. */
final class Matrices {
    /** Entries that mirror each other may differ by this share of the norm. */
    private static final double ASYMMETRY = 1e-12;

    private Matrices() {}

    /** Wraps a caller's matrix, which must be symmetric, finite and of order n. */
    static SymmetricMatrix.Dense checked(String name, double[][] entries, int n) {
        if (entries.length != n || Arrays.stream(entries).anyMatch(row -> row.length != n)) {
            throw new BadInputException("%s must have %d rows of %d entries".formatted(name, n, n));
        }
        double norm = norm(entries);
        if (!Double.isFinite(norm)) {
            throw new BadInputException(name + " has an entry that is not finite, or too large to square");
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                if (Math.abs(entries[i][j] - entries[j][i]) > ASYMMETRY * norm) {
                    throw new BadInputException("%s is not symmetric in row %d, column %d".formatted(name, i, j));
                }
            }
        }
        return new SymmetricMatrix.Dense(entries);
    }

    /** Returns a caller's column numbers without repeats. */
    static int[] columns(int[] columns, int n) {
        for (int column : columns) {
            if (column < 0 || column >= n) {
                throw new BadInputException(
                        "columns are numbered from 0 to %d, but one is %d".formatted(n - 1, column));
            }
        }
        return Arrays.stream(columns).distinct().toArray();
    }

    /** The Frobenius norm. */
    static double norm(double[][] x) {
        double sum = 0;
        for (double[] row : x) {
            sum += Kernels.dot(row, row, row.length);
        }
        return Math.sqrt(sum);
    }

    /** Returns a·X + b·Y. */
    static double[][] combine(double a, double[][] x, double b, double[][] y) {
        double[][] sum = new double[x.length][x.length];
        for (int i = 0; i < x.length; i++) {
            Kernels.axpy(a, x[i], sum[i], x.length);
            Kernels.axpy(b, y[i], sum[i], x.length);
        }
        return sum;
    }

    static double[][] times(double factor, double[][] x) {
        return combine(factor, x, 0, x);
    }

    static void addOuter(double[][] x, double factor, double[] v) {
        for (int i = 0; i < x.length; i++) {
            Kernels.axpy(factor * v[i], v, x[i], x.length);
        }
    }

    static void clear(double[][] x, int column) {
        Arrays.fill(x[column], 0);
        for (double[] row : x) {
            row[column] = 0;
        }
    }
}
