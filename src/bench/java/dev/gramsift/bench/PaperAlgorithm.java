package dev.gramsift.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * The baseline: the paper's Algorithm 2 for regression, with fresh EJML decompositions in each round.
 *
 * <p>It takes every saving that the paper names. Each polynomial is linear in t, up to a power of t, so two evaluations
 * settle it: at G and at G + cc'. The matrices shrink by a row each round, and all candidates are scored in O(n²).
 */
final class PaperAlgorithm {
    private PaperAlgorithm() {}

    static int[] order(double[][] gram, double[] cross, int k) {
        int n = cross.length;
        DMatrixRMaj plain = new DMatrixRMaj(gram);
        DMatrixRMaj raised = plain.copy();
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                raised.add(i, j, cross[i] * cross[j]);
            }
        }
        List<Integer> left = new ArrayList<>(IntStream.range(0, n).boxed().toList());
        int[] order = new int[k];
        for (int round = 0; round < k; round++) {
            // The root is det(raised_T)·above / (det(plain_T)·below) − 1, and the determinants are the same for all.
            double[] below = conditionals(plain, k - round);
            double[] above = conditionals(raised, k - round);
            int best = 0;
            for (int j = 1; j < below.length; j++) {
                best = above[j] / below[j] > above[best] / below[best] ? j : best;
            }
            order[round] = left.remove(best);
            plain = schurComplement(plain, best);
            raised = schurComplement(raised, best);
        }
        return order;
    }

    /** For each j, the sum of the principal minors of this size that contain j: Σ Q_jm² λ_m e_{size−1}(λ without m). */
    private static double[] conditionals(DMatrixRMaj matrix, int size) {
        int n = matrix.numRows;
        EigenDecomposition_F64<DMatrixRMaj> eigen = Libraries.ejml(matrix);
        double[][] before = new double[n + 1][size];
        double[][] after = new double[n + 1][size];
        before[0][0] = 1;
        after[n][0] = 1;
        for (int m = 0; m < n; m++) {
            multiplyByFactor(before[m], eigen.getEigenvalue(m).real, before[m + 1]);
            multiplyByFactor(after[n - m], eigen.getEigenvalue(n - m - 1).real, after[n - m - 1]);
        }
        double[] sums = new double[n];
        for (int m = 0; m < n; m++) {
            double weight = 0;
            for (int degree = 0; degree < size; degree++) {
                weight += before[m][degree] * after[m + 1][size - 1 - degree];
            }
            weight *= eigen.getEigenvalue(m).real;
            double[] vector = eigen.getEigenVector(m).data;
            for (int j = 0; j < n; j++) {
                sums[j] += weight * vector[j] * vector[j];
            }
        }
        return sums;
    }

    private static void multiplyByFactor(double[] coefficients, double value, double[] out) {
        out[0] = 1;
        for (int degree = 1; degree < out.length; degree++) {
            out[degree] = coefficients[degree] + value * coefficients[degree - 1];
        }
    }

    private static DMatrixRMaj schurComplement(DMatrixRMaj matrix, int pivot) {
        int n = matrix.numRows - 1;
        DMatrixRMaj rest = new DMatrixRMaj(n, n);
        for (int i = 0; i < n; i++) {
            int row = i < pivot ? i : i + 1;
            double factor = matrix.get(row, pivot) / matrix.get(pivot, pivot);
            for (int j = 0; j < n; j++) {
                int column = j < pivot ? j : j + 1;
                rest.unsafe_set(i, j, matrix.unsafe_get(row, column) - factor * matrix.unsafe_get(pivot, column));
            }
        }
        return rest;
    }
}
