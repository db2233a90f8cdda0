package dev.gramsift.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** The kernels in plain Java, shaped so that the JIT can vectorise what it is able to. */
final class ScalarKernels implements KernelSet {
    /** Columns in one pass, so that a row of the result stays in the first-level cache. */
    private static final int BLOCK = 1024;

    /** Without the processor's instruction, {@link Math#fma} goes through BigDecimal, a thousand times slower. */
    static final boolean FUSED = hasFusedMultiplyAdd();

    private static boolean hasFusedMultiplyAdd() {
        try {
            var vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return vm != null && Boolean.parseBoolean(vm.getVMOption("UseFMA").getValue());
        } catch (IllegalArgumentException | LinkageError notHotSpot) {
            return false;
        }
    }

    private static double fma(double a, double b, double c) {
        return FUSED ? Math.fma(a, b, c) : a * b + c;
    }

    @Override
    public double dot(double[] x, double[] y, int n) {
        int octets = n & -8;
        double sum = 0;
        for (int lane = 0; lane < 8 && lane < octets; lane += 2) {
            sum += everyEighth(x, y, lane, octets) + everyEighth(x, y, lane + 1, octets);
        }
        for (int i = octets; i < n; i++) {
            sum = fma(x[i], y[i], sum);
        }
        return sum;
    }

    /** What one lane of the vector kernel sums. */
    private static double everyEighth(double[] x, double[] y, int from, int to) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = from;
        for (; i < to - 24; i += 32) {
            s0 = fma(x[i], y[i], s0);
            s1 = fma(x[i + 8], y[i + 8], s1);
            s2 = fma(x[i + 16], y[i + 16], s2);
            s3 = fma(x[i + 24], y[i + 24], s3);
        }
        for (; i < to; i += 8) {
            s0 = fma(x[i], y[i], s0);
        }
        return (s0 + s1) + (s2 + s3);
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
            c[j] = fma(a3, b3[j], fma(a2, b2[j], fma(a1, b1[j], fma(a0, b0[j], c[j]))));
        }
    }

    private static void addOne(double a, double[] b, double[] c, int from, int to) {
        for (int j = from; j < to; j++) {
            c[j] = fma(a, b[j], c[j]);
        }
    }

    @Override
    public void axpy(double factor, double[] x, double[] y, int n) {
        addOne(factor, x, y, 0, n);
    }

    @Override
    public void multiplyEntries(double[] x, double[] y, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = x[i] * y[i];
        }
    }

    @Override
    public void addComplexMultiple(double a, double b, double[] xRe, double[] xIm, double[] re, double[] im, int n) {
        addComplexMultiple(a, b, xRe, xIm, re, im, 0, n);
    }

    /** This form of each complex kernel also does what is left after the last whole vector. */
    static void addComplexMultiple(
            double a, double b, double[] xRe, double[] xIm, double[] re, double[] im, int from, int to) {
        for (int i = from; i < to; i++) {
            double u = xRe[i];
            double v = xIm[i];
            re[i] = fma(-b, v, fma(a, u, re[i]));
            im[i] = fma(b, u, fma(a, v, im[i]));
        }
    }

    @Override
    public void addComplexSquares(double a, double b, double[] xRe, double[] xIm, double[] re, double[] im, int n) {
        addComplexSquares(a, b, xRe, xIm, re, im, 0, n);
    }

    static void addComplexSquares(
            double a, double b, double[] xRe, double[] xIm, double[] re, double[] im, int from, int to) {
        for (int i = from; i < to; i++) {
            double u = xRe[i] * xRe[i] - xIm[i] * xIm[i];
            double v = (xRe[i] + xRe[i]) * xIm[i];
            re[i] = fma(-b, v, fma(a, u, re[i]));
            im[i] = fma(b, u, fma(a, v, im[i]));
        }
    }

    @Override
    public void addRealParts(double a, double b, double[] re, double[] im, double[] sums, double[] sizes, int n) {
        addRealParts(a, b, re, im, sums, sizes, 0, n);
    }

    static void addRealParts(
            double a, double b, double[] re, double[] im, double[] sums, double[] sizes, int from, int to) {
        double size = Math.abs(a) + Math.abs(b);
        for (int i = from; i < to; i++) {
            sums[i] = fma(-b, im[i], fma(a, re[i], sums[i]));
            sizes[i] = fma(size, Math.abs(re[i]) + Math.abs(im[i]), sizes[i]);
        }
    }

    @Override
    public void secularSums(
            double[] poles, double[] weights, double origin, double offset, int from, int to, double[] out) {
        int octets = to - (to - from) % 8;
        secularTerms(poles, weights, origin, offset, octets, to, 1, out);
        double sum = out[0];
        double slope = out[1];
        for (int lane = from; lane < from + 8; lane += 2) {
            secularTerms(poles, weights, origin, offset, lane, octets, 8, out);
            double evenSum = out[0];
            double evenSlope = out[1];
            secularTerms(poles, weights, origin, offset, lane + 1, octets, 8, out);
            sum += evenSum + out[0];
            slope += evenSlope + out[1];
        }
        out[0] = sum;
        out[1] = slope;
    }

    static void secularTerms(
            double[] poles, double[] weights, double origin, double offset, int from, int to, int step, double[] out) {
        double sum = 0;
        double slope = 0;
        for (int j = from; j < to; j += step) {
            double term = weights[j] / ((poles[j] - origin) - offset);
            sum = fma(weights[j], term, sum);
            slope = fma(term, term, slope);
        }
        out[0] = sum;
        out[1] = slope;
    }
}
