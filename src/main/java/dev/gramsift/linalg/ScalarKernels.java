package dev.gramsift.linalg;

/** The kernels in plain Java, shaped so that the JIT can vectorise what it is able to. */
final class ScalarKernels implements KernelSet {
    /** Columns in one pass, so that a row of the result stays in the first-level cache. */
    private static final int BLOCK = 1024;

    @Override
    public double dot(double[] x, double[] y, int from, int to) {
        int quads = to - (to - from) % 4;
        double sum = 0;
        for (int lane = 0; lane < 4; lane++) {
            double s0 = 0;
            double s1 = 0;
            double s2 = 0;
            double s3 = 0;
            int i = from + lane;
            for (; i < quads - 12; i += 16) {
                s0 = Math.fma(x[i], y[i], s0);
                s1 = Math.fma(x[i + 4], y[i + 4], s1);
                s2 = Math.fma(x[i + 8], y[i + 8], s2);
                s3 = Math.fma(x[i + 12], y[i + 12], s3);
            }
            for (; i < quads; i += 4) {
                s0 = Math.fma(x[i], y[i], s0);
            }
            sum += (s0 + s1) + (s2 + s3);
        }
        for (int i = quads; i < to; i++) {
            sum = Math.fma(x[i], y[i], sum);
        }
        return sum;
    }

    @Override
    public void multiplyAdd(double[][] a, double[][] b, double[][] c, int rows, int depth, int columns) {
        for (int from = 0; from < columns; from += BLOCK) {
            int to = Math.min(columns, from + BLOCK);
            for (int i = 0; i < rows; i++) {
                int k = 0;
                for (; k + 4 <= depth; k += 4) {
                    addFour(a[i], b, k, c[i], from, to);
                }
                for (; k < depth; k++) {
                    addOne(a[i][k], b[k], c[i], from, to);
                }
            }
        }
    }

    private static void addFour(double[] a, double[][] b, int k, double[] c, int from, int to) {
        double a0 = a[k];
        double a1 = a[k + 1];
        double a2 = a[k + 2];
        double a3 = a[k + 3];
        double[] b0 = b[k];
        double[] b1 = b[k + 1];
        double[] b2 = b[k + 2];
        double[] b3 = b[k + 3];
        for (int j = from; j < to; j++) {
            c[j] = Math.fma(a3, b3[j], Math.fma(a2, b2[j], Math.fma(a1, b1[j], Math.fma(a0, b0[j], c[j]))));
        }
    }

    private static void addOne(double a, double[] b, double[] c, int from, int to) {
        for (int j = from; j < to; j++) {
            c[j] = Math.fma(a, b[j], c[j]);
        }
    }
}
