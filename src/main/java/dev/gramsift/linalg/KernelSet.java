package dev.gramsift.linalg;

/**
 * The inner loops that exist twice, in plain Java and with the Vector API.
 *
 * <p>Both do the same operations in the same order, so they agree to the last bit and may replace each other at any time.
 */
interface KernelSet {
    /** Sums 32 interleaved partial sums, whatever the width of the hardware. */
    double dot(double[] x, double[] y, int n);

    /** Adds a·b to c, term by term in the order of the inner index. */
    void multiplyAdd(double[][] a, double[][] b, double[][] c, int rows, int depth, int columns);

    void axpy(double factor, double[] x, double[] y, int n);

    void multiplyEntries(double[] x, double[] y, double[] out, int n);

    void addComplexMultiple(double a, double b, double[] xRe, double[] xIm, double[] re, double[] im, int n);

    void addComplexSquares(double a, double b, double[] xRe, double[] xIm, double[] re, double[] im, int n);

    void addRealParts(double a, double b, double[] re, double[] im, double[] sums, double[] sizes, int n);

    /**
     * With t = weight / (pole − origin − offset), writes the sum of weight·t and that of t² into {@code out}: a part of
     * the secular function, and its slope. Sums 8 interleaved partial sums.
     */
    void secularSums(double[] poles, double[] weights, double origin, double offset, int from, int to, double[] out);
}
