package dev.gramsift.linalg;

import java.util.Arrays;

/** Steps on eigenpairs held in parallel arrays, of which the first {@code count} entries are in use. */
final class Eigenpairs {
    /** In a thin spectrum, an eigenvalue below this share of the norm is rounding error, and is left out. */
    static final double ZERO = 2e-14;

    /** What is left of a vector outside a basis is rounding error below this share of its length. */
    private static final double IN_SPAN = 4e-15;

    private Eigenpairs() {}

    /** Sorts by ascending value, carrying the coordinates along. An insertion sort, since the order is nearly right. */
    static void sort(double[] values, double[][] vectors, int count, double[] coordinates) {
        for (int next = 1; next < count; next++) {
            for (int m = next; m > 0 && values[m - 1] > values[m]; m--) {
                swap(values, vectors, coordinates, m - 1, m);
            }
        }
    }

    static void swap(double[] values, double[][] vectors, double[] coordinates, int i, int j) {
        double value = values[i];
        values[i] = values[j];
        values[j] = value;
        double[] vector = vectors[i];
        vectors[i] = vectors[j];
        vectors[j] = vector;
        double coordinate = coordinates[i];
        coordinates[i] = coordinates[j];
        coordinates[j] = coordinate;
    }

    /**
     * Writes the coordinates of v in an orthonormal basis, and leaves in v the unit vector that the basis lacks.
     *
     * @return the coordinate along that vector, 0 if v lies in the span, or NaN if v is not finite
     */
    static double split(double[] v, double[][] basis, int count, double[] coordinates) {
        int n = v.length;
        double unit = Kernels.unitScale(Kernels.largest(v, n));
        Kernels.scale(unit, v, n);
        Arrays.fill(coordinates, 0, count, 0);
        double whole = Math.sqrt(Kernels.dot(v, v, n));
        if (!Double.isFinite(whole)) {
            return Double.NaN;
        }
        double left = whole;
        double before;
        // A pass that cancels most of the vector leaves a remainder that is not yet orthogonal.
        do {
            before = left;
            for (int m = 0; m < count; m++) {
                double along = Kernels.dot(basis[m], v, n);
                Kernels.axpy(-along, basis[m], v, n);
                coordinates[m] += along / unit;
            }
            left = Math.sqrt(Kernels.dot(v, v, n));
            if (left <= IN_SPAN * whole) {
                return 0;
            }
        } while (left < 0.7 * before);
        Kernels.scale(1 / left, v, n);
        return left / unit;
    }

    /** Moves the pairs whose eigenvalue is not zero beside the norm to the front, in order, and returns their number. */
    static int dropZeros(double[] values, double[][] vectors, int count, double norm) {
        int kept = 0;
        for (int m = 0; m < count; m++) {
            if (Math.abs(values[m]) > ZERO * norm) {
                double[] vector = vectors[m];
                vectors[m] = vectors[kept];
                vectors[kept] = vector;
                values[kept++] = values[m];
            }
        }
        return kept;
    }
}
