package dev.gramsift.linalg;

import java.util.Arrays;

/**
 * A read-only eigendecomposition. It may be thin: eigenvalues that are not listed are zero.
 *
 * @param size the order n of the matrix
 * @param values at most n eigenvalues, ascending
 * @param vectors {@code vectors[m]} is the unit eigenvector of {@code values[m]}, with n entries
 */
public record Spectrum(int size, double[] values, double[][] vectors) {
    /** Returns the decomposition of the matrix times a positive factor. The vectors are shared. */
    public Spectrum times(double factor) {
        return new Spectrum(
                size, Arrays.stream(values).map(value -> value * factor).toArray(), vectors);
    }
}
