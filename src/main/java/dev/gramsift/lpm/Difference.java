package dev.gramsift.lpm;

/** A polynomial without some of its own terms. */
record Difference(LpmPolynomial whole, LpmPolynomial part) implements LpmPolynomial {
    @Override
    public int size() {
        return whole.size();
    }

    @Override
    public int degree() {
        return whole.degree();
    }

    @Override
    public double evaluate(double[][] x) {
        return evaluateGiven(x);
    }

    @Override
    public double evaluateGiven(double[][] x, int... given) {
        return whole.evaluateGiven(x, given) - part.evaluateGiven(x, given);
    }
}
