package dev.gramsift.greedy;

/**
 * The number exp(logScale)·value.
 *
 * @param size the sum of the magnitudes that were added to give the value, which bounds its rounding error
 */
record Value(double logScale, double value, double size) {
    private static final double NOISE = 1e-14;

    boolean positive() {
        return value > NOISE * size;
    }

    boolean negative() {
        return value < -NOISE * size;
    }

    double logMagnitude() {
        return logScale + Math.log(Math.abs(value));
    }

    double over(Value other) {
        return value / other.value * Math.exp(logScale - other.logScale);
    }
}
