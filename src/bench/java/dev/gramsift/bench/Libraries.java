package dev.gramsift.bench;

import java.util.Arrays;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.openblas.global.openblas;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** EJML and OpenBLAS called directly, as baselines. OpenBLAS works off the heap, where it is fastest, on one thread. */
final class Libraries {
    private Libraries() {}

    static EigenDecomposition_F64<DMatrixRMaj> ejml(DMatrixRMaj matrix) {
        var eigen = DecompositionFactory_DDRM.eig(matrix.numRows, true, true);
        if (!eigen.decompose(matrix.copy())) {
            throw new ArithmeticException("EJML did not converge");
        }
        return eigen;
    }

    /** A matrix in native memory, row by row, with room for a square result. */
    static final class OpenBlasMatrix {
        private final int rows;
        private final int n;
        private final DoublePointer entries;
        private final DoublePointer result;
        private final DoublePointer values;

        OpenBlasMatrix(double[][] matrix, int n) {
            openblas.blas_set_num_threads(1);
            this.rows = matrix.length;
            this.n = n;
            entries = new DoublePointer(Arrays.stream(matrix)
                    .flatMapToDouble(row -> Arrays.stream(row, 0, n))
                    .toArray());
            result = new DoublePointer(new double[n * n]);
            values = new DoublePointer(n);
        }

        double dsyevd() {
            result.put(entries);
            if (openblas.LAPACKE_dsyevd(openblas.LAPACK_COL_MAJOR, (byte) 'V', (byte) 'L', n, result, n, values) != 0) {
                throw new ArithmeticException("OpenBLAS did not converge");
            }
            return values.get(0);
        }

        double dsyrk() {
            openblas.cblas_dsyrk(
                    openblas.CblasRowMajor,
                    openblas.CblasLower,
                    openblas.CblasTrans,
                    n,
                    rows,
                    1,
                    entries,
                    n,
                    1,
                    result,
                    n);
            return result.get(0);
        }
    }
}
