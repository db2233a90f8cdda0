package dev.gramsift.lpm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** A polynomial as a Chebyshev series in (t − centre) / halfWidth. */
record Chebyshev(double centre, double halfWidth, double[] coefficients) {
    private static final int BISECTIONS = 60;

    /** The points at which a polynomial of this degree is sampled. */
    static double[] nodes(int degree, double from, double to) {
        double[] nodes = new double[degree + 1];
        Arrays.setAll(nodes, i -> (from + to) / 2 + (to - from) / 2 * Math.cos(Math.PI * (i + 0.5) / nodes.length));
        return nodes;
    }

    static Chebyshev through(DoubleUnaryOperator function, int degree, double from, double to) {
        return through(Arrays.stream(nodes(degree, from, to)).map(function).toArray(), from, to);
    }

    /** Interpolates values at the {@link #nodes}. */
    static Chebyshev through(double[] values, double from, double to) {
        int count = values.length;
        double[] coefficients = new double[count];
        for (int d = 0; d < count; d++) {
            for (int i = 0; i < count; i++) {
                coefficients[d] += values[i] * Math.cos(Math.PI * d * (i + 0.5) / count) * (d == 0 ? 1 : 2) / count;
            }
        }
        return new Chebyshev((from + to) / 2, (to - from) / 2, coefficients);
    }

    private int degree() {
        return coefficients.length - 1;
    }

    /** Clenshaw's recurrence. */
    double at(double t) {
        double x = (t - centre) / halfWidth;
        double next = 0;
        double afterNext = 0;
        for (int d = degree(); d > 0; d--) {
            double current = 2 * x * next - afterNext + coefficients[d];
            afterNext = next;
            next = current;
        }
        return x * next - afterNext + coefficients[0];
    }

    Chebyshev derivative() {
        double[] slopes = new double[degree() + 2];
        for (int d = degree(); d > 0; d--) {
            slopes[d - 1] = slopes[d + 1] + 2 * d * coefficients[d] / halfWidth;
        }
        slopes[0] /= 2;
        return new Chebyshev(centre, halfWidth, Arrays.copyOf(slopes, Math.max(1, degree())));
    }

    /** The coefficient of the highest power of t, for a degree of at least one. */
    double leadingCoefficient() {
        return coefficients[degree()] / 2 * Math.pow(2 / halfWidth, degree());
    }

    /** The most that the terms from this degree on can add within the interval. */
    double magnitudeFrom(int degree) {
        return Arrays.stream(coefficients).skip(degree).map(Math::abs).sum();
    }

    /** Newton's method from above, which descends to the largest root if all roots are real. */
    double largestRootBelow(double start) {
        Chebyshev slope = derivative();
        double t = start;
        double previous = Double.POSITIVE_INFINITY;
        for (double step = at(t) / slope.at(t); step < previous && t - step < t; step = at(t) / slope.at(t)) {
            t -= step;
            previous = step;
        }
        return t;
    }

    /** The last point of the interval at which the polynomial is at most the level, or NaN. */
    double lastAtMost(double level) {
        if (at(centre + halfWidth) <= level) {
            return centre + halfWidth;
        }
        List<Double> crossings = crossings(level);
        return crossings.isEmpty() ? Double.NaN : crossings.get(crossings.size() - 1);
    }

    /** In ascending order. Between two turning points there is at most one. */
    private List<Double> crossings(double level) {
        List<Double> ends = degree() > 1 ? derivative().crossings(0) : new ArrayList<>();
        ends.add(centre + halfWidth);
        List<Double> crossings = new ArrayList<>();
        double start = centre - halfWidth;
        for (double end : ends) {
            if ((at(start) > level) != (at(end) > level)) {
                crossings.add(bisect(start, end, level));
            }
            start = end;
        }
        return crossings;
    }

    private double bisect(double from, double to, double level) {
        boolean rising = at(to) > level;
        double low = from;
        double high = to;
        for (int i = 0; i < BISECTIONS; i++) {
            double middle = (low + high) / 2;
            if ((at(middle) > level) == rising) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }
}
