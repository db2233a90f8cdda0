package dev.gramsift.lpm;

import java.util.function.DoubleUnaryOperator;

/**
 * Finds the largest real root of a polynomial that is known by its values, and whose other roots need not be real.
 *
 * <p>One interpolation over a wide range drowns the values near the root in the rounding error of the large ones. So
 * each interpolation serves only to pass the stretch where the polynomial is clearly positive, and the next is narrower.
 */
final class LargestRoot {
    private static final double CLEARLY_POSITIVE = 1e-9;
    private static final double NARROW_ENOUGH = 1e-5;
    private static final int SPARE_NODES = 2;
    private static final int MOST_WINDOWS = 500;

    private LargestRoot() {}

    /** The polynomial must be positive beyond the range. Returns negative infinity if it has no root within. */
    static double of(DoubleUnaryOperator polynomial, int degree, double lower, double upper) {
        double range = upper - lower;
        double top = upper;
        double width = range;
        for (int window = 0; window < MOST_WINDOWS && top > lower; window++) {
            double bottom = Math.max(lower, top - width);
            Chebyshev fit = Chebyshev.through(polynomial, degree + SPARE_NODES, bottom, top);
            // The spare coefficients would be zero but for rounding, so they measure it.
            double doubtful =
                    fit.lastAtMost(CLEARLY_POSITIVE * fit.magnitudeFrom(0) + 10 * fit.magnitudeFrom(degree + 1));
            if (Double.isNaN(doubtful)) {
                top = bottom;
                width *= 4;
            } else if (width <= NARROW_ENOUGH * Math.min(range, Math.max(Math.abs(doubtful), NARROW_ENOUGH * range))) {
                return doubtful;
            } else {
                top = doubtful;
                width /= 512;
            }
        }
        return Double.NEGATIVE_INFINITY;
    }
}
