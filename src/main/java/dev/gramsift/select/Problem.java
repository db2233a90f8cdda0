package dev.gramsift.select;

import java.util.Optional;

/** An objective over supports, as the searches see it. It never falls when a feature is added. Not thread-safe. */
sealed interface Problem permits LeastSquares, Variance, Quotient {
    Features features();

    /** Computes a support's objective from a fresh factorisation. */
    Score score(int[] support);

    /** Objectives this close to {@code value} tie with it. */
    double tolerance(double value);

    /** No support of k features has a larger objective. */
    double upperBound(int k);

    /** The matrix, of unit diagonal, whose columns must be independent within a support; PCA has none. */
    Optional<ScaledMatrix> gram();

    /** A support's objective, and how many of its columns are independent. */
    record Score(double value, int rank) {}
}
