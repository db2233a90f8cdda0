package dev.gramsift.linalg;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Decomposes a symmetric matrix afresh. */
public final class Decomposition {
    private Decomposition() {}

    /** Leaves the matrix as it is. Throws {@link ArithmeticException} if the iteration does not converge. */
    public static Spectrum of(SymmetricMatrix matrix) {
        int n = matrix.size();
        double[][] entries = new double[n][n];
        for (int j = 0; j < n; j++) {
            matrix.column(j, entries[j]);
        }
        var eigen = DecompositionFactory_DDRM.eig(n, true, true);
        if (!eigen.decompose(new DMatrixRMaj(entries))) {
            throw new ArithmeticException("the eigendecomposition did not converge");
        }
        List<Integer> order = IntStream.range(0, n)
                .boxed()
                .sorted(Comparator.comparingDouble(m -> eigen.getEigenvalue(m).real))
                .toList();
        return new Spectrum(
                n,
                order.stream().mapToDouble(m -> eigen.getEigenvalue(m).real).toArray(),
                order.stream().map(m -> eigen.getEigenVector(m).data).toArray(double[][]::new));
    }
}
