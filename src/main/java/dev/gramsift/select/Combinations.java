package dev.gramsift.select;

import dev.gramsift.linalg.Kernels;

/** Sums of a few rows. */
final class Combinations {
    private Combinations() {}

    /** Subtracts from {@code out} each of the first {@code count} rows, times its own entry in the column. */
    static void subtract(double[][] rows, int count, int column, double[] out) {
        int r = 0;
        for (; r + 4 <= count; r += 4) {
            subtract(rows[r], rows[r + 1], rows[r + 2], rows[r + 3], column, out);
        }
        for (; r < count; r++) {
            Kernels.axpy(-rows[r][column], rows[r], out, out.length);
        }
    }

    private static void subtract(double[] a, double[] b, double[] c, double[] d, int column, double[] out) {
        double ofA = a[column];
        double ofB = b[column];
        double ofC = c[column];
        double ofD = d[column];
        for (int j = 0; j < out.length; j++) {
            out[j] -= ofA * a[j] + ofB * b[j] + ofC * c[j] + ofD * d[j];
        }
    }
}
