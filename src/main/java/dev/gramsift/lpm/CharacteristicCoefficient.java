package dev.gramsift.lpm;

import dev.gramsift.linalg.Decomposition;
import dev.gramsift.linalg.SymmetricMatrix;
import dev.gramsift.model.BadInputException;

/** The sum of all principal minors of one order: an elementary symmetric polynomial of the eigenvalues. */
record CharacteristicCoefficient(int size, int degree) implements LpmPolynomial {
    CharacteristicCoefficient {
        if (degree < 1 || degree > size) {
            throw new BadInputException("k must be from 1 to the %d columns, but it is %d".formatted(size, degree));
        }
    }

    @Override
    public double evaluate(double[][] x) {
        return sumOfMinors(x, degree);
    }

    @Override
    public double evaluateGiven(double[][] x, int... given) {
        if (given.length > degree) {
            return 0;
        }
        SchurComplement complement = SchurComplement.of(x, given);
        return complement.minor() * sumOfMinors(complement.entries(), degree - given.length);
    }

    private static double sumOfMinors(double[][] x, int order) {
        return order == 0 ? 1 : Elementary.of(Decomposition.values(new SymmetricMatrix.Dense(x)), order);
    }
}
