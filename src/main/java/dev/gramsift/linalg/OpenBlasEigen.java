package dev.gramsift.linalg;

import org.bytedeco.openblas.global.openblas;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** LAPACK's {@code dsyevd} from OpenBLAS, which is optional. The first call loads it, which takes most of a second. */
final class OpenBlasEigen {
    private static final boolean LOADED = load();

    private OpenBlasEigen() {}

    private static boolean load() {
        try {
            // Windows already run side by side, and OpenBLAS's rounding depends on its number of threads.
            openblas.blas_set_num_threads(1);
            return solve(new double[] {1}, new double[1], true);
        } catch (LinkageError | RuntimeException e) {
            LoggerFactory.getLogger(Decomposition.class)
                    .info("OpenBLAS did not load, so large matrices are decomposed in Java: {}", e.toString());
            return false;
        }
    }

    /** Returns null if OpenBLAS is absent or gave up. Without vectors, each of them is empty. */
    static @Nullable Spectrum of(double[][] entries, boolean withVectors) {
        if (!LOADED) {
            return null;
        }
        int n = entries.length;
        double[] matrix = new double[Math.multiplyExact(n, n)];
        for (int j = 0; j < n; j++) {
            System.arraycopy(entries[j], 0, matrix, j * n, n);
        }
        double[] values = new double[n];
        if (!solve(matrix, values, withVectors)) {
            return null;
        }
        for (int m = 0; m < n; m++) {
            System.arraycopy(matrix, m * n, entries[m], 0, n);
        }
        return new Spectrum(n, values, withVectors ? entries : new double[n][0]);
    }

    private static boolean solve(double[] matrix, double[] values, boolean withVectors) {
        int n = values.length;
        byte job = (byte) (withVectors ? 'V' : 'N');
        return openblas.LAPACKE_dsyevd(openblas.LAPACK_COL_MAJOR, job, (byte) 'L', n, matrix, n, values) == 0;
    }
}
