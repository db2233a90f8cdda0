package dev.gramsift.lpm;

import java.util.Arrays;

/**
 * Greedy conditioning over any LPM polynomial: the paper's Algorithm 1.
 *
 * <p>It maximises x'A0x subject to x'A1x = 1 over the supports that the polynomial allows. Each round adds the column
 * for which the conditioned polynomial has the largest root in t at t·A1 − A0. The roots never fall and the last is the
 * objective, so the first is a lower bound on it.
 *
 * <p>This takes some tens of k²n conditional evaluations. For the characteristic coefficient,
 * {@link CharacteristicMethod} is far quicker.
 */
public final class LpmConditioning {
    /** The share of the weight below which the supports with a column are taken for the rounding of a subtraction. */
    private static final double NO_WEIGHT = 1e-11;

    private LpmConditioning() {}

    /**
     * Chooses {@code polynomial.degree()} columns. Ties go to the lowest index.
     *
     * @param a0 any symmetric matrix
     * @param a1 a positive definite matrix
     * @throws dev.gramsift.model.BadInputException if a matrix is unfit, or the polynomial allows no support
     */
    public static Conditioned solve(LpmPolynomial polynomial, double[][] a0, double[][] a1) {
        DefinitePencil pencil = DefinitePencil.of(a0, a1, polynomial.size());
        double[][] limit = pencil.atInfinity();
        GreedyChoice.Roots roots =
                columns -> allows(polynomial, limit, columns) ? root(polynomial, pencil, columns) : Double.NaN;
        return GreedyChoice.run(polynomial.size(), polynomial.degree(), roots.of(new int[0]), chosen -> roots);
    }

    /** Whether some support has these columns, given that one has all but the last. The matrix is positive definite. */
    static boolean allows(LpmPolynomial polynomial, double[][] definite, int[] columns) {
        int[] earlier = Arrays.copyOf(columns, Math.max(0, columns.length - 1));
        return polynomial.evaluateGiven(definite, columns)
                > NO_WEIGHT * Math.abs(polynomial.evaluateGiven(definite, earlier));
    }

    /**
     * Returns the largest real root of p(t·A1 − A0), or negative infinity if there is none. Some allowed support has at
     * least this objective.
     */
    public static double lowerBound(LpmPolynomial polynomial, double[][] a0, double[][] a1) {
        return root(polynomial, DefinitePencil.of(a0, a1, polynomial.size()), new int[0]);
    }

    private static double root(LpmPolynomial polynomial, DefinitePencil pencil, int[] given) {
        if (given.length == polynomial.degree()) {
            return pencil.objective(given);
        }
        if (pencil.flat()) {
            return pencil.lower();
        }
        double range = pencil.upper() - pencil.lower();
        return LargestRoot.of(
                t -> polynomial.evaluateGiven(pencil.at(t, range), given),
                polynomial.degree(),
                pencil.lower() - range / 64,
                pencil.upper() + range / 64);
    }
}
