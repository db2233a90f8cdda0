package dev.gramsift.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a semidefinite matrix of low rank as a few rank-one terms. */
public final class PivotedCholesky {
    private PivotedCholesky() {}

    /**
     * Returns rows F with F'F = m, in O(n²r). Entry (i, j) is matched to about {@code relativeTolerance} times
     * √(m_ii·m_jj), so the units of the columns do not matter.
     *
     * @return null if that takes more than {@code maxRank} rows, or the matrix is not positive semidefinite
     */
    public static double @Nullable [][] factor(SymmetricMatrix m, double relativeTolerance, int maxRank) {
        int n = m.size();
        double[] diagonal = m.diagonal();
        double[] left = diagonal.clone();
        List<double[]> rows = new ArrayList<>();
        int pivot;
        while ((pivot = leastExplained(left, diagonal, relativeTolerance)) >= 0) {
            if (rows.size() >= maxRank) {
                return null;
            }
            double[] row = new double[n];
            remainder(m, rows, pivot, row);
            Kernels.scale(1 / Math.sqrt(left[pivot]), row, n);
            for (int i = 0; i < n; i++) {
                left[i] -= row[i] * row[i];
            }
            left[pivot] = 0;
            rows.add(row);
        }
        // A small diagonal bounds the rest only if the matrix is semidefinite, as a thin one is by its form.
        boolean matched = m instanceof SymmetricMatrix.Thin || matches(m, rows, diagonal, relativeTolerance);
        return matched ? rows.toArray(double[][]::new) : null;
    }

    /** Returns the column with the largest share of its diagonal left, or −1 if none is above the tolerance. */
    private static int leastExplained(double[] left, double[] diagonal, double tolerance) {
        int pivot = -1;
        double largest = tolerance;
        for (int i = 0; i < left.length; i++) {
            if (diagonal[i] > 0 && left[i] / diagonal[i] > largest) {
                largest = left[i] / diagonal[i];
                pivot = i;
            }
        }
        return pivot;
    }

    private static void remainder(SymmetricMatrix m, List<double[]> rows, int column, double[] out) {
        m.column(column, out);
        for (double[] row : rows) {
            Kernels.axpy(-row[column], row, out, out.length);
        }
    }

    private static boolean matches(SymmetricMatrix m, List<double[]> rows, double[] diagonal, double tolerance) {
        double allowed = 2 * tolerance + 4 * (rows.size() + 1) * Math.ulp(1.0);
        double[] scales = Arrays.stream(diagonal).map(Math::sqrt).toArray();
        double[] column = new double[diagonal.length];
        for (int j = 0; j < column.length; j++) {
            remainder(m, rows, j, column);
            for (int i = 0; i <= j; i++) {
                if (!(Math.abs(column[i]) <= allowed * scales[i] * scales[j])) {
                    return false;
                }
            }
        }
        return true;
    }
}
