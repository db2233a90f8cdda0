package dev.gramsift.lpm;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The terms of a polynomial whose sets contain some columns. */
record Conditional(LpmPolynomial base, int[] columns) implements LpmPolynomial {
    @Override
    public int size() {
        return base.size();
    }

    @Override
    public int degree() {
        return base.degree();
    }

    @Override
    public double evaluate(double[][] x) {
        return base.evaluateGiven(x, columns);
    }

    @Override
    public double evaluateGiven(double[][] x, int... given) {
        return base.evaluateGiven(
                x,
                IntStream.concat(Arrays.stream(columns), Arrays.stream(given))
                        .distinct()
                        .toArray());
    }
}
