/**
 * Sparse quadratic programs through linear combinations of principal minors (LPM polynomials), after Kevin Shu,
 * <i>Quadratic Programs with Sparsity Constraints Via Polynomial Roots</i> (arXiv 2208.11143).
 *
 * <ul>
 *   <li>{@link dev.gramsift.lpm.LpmConditioning}: greedy conditioning over any {@link dev.gramsift.lpm.LpmPolynomial}.
 *   <li>{@link dev.gramsift.lpm.CharacteristicMethod}: the same for the characteristic coefficient, by rank-one updates.
 *   <li>{@link dev.gramsift.lpm.IndefiniteConditioning}: for a constraint matrix that is not definite.
 *   <li>{@link dev.gramsift.lpm.HyperbolicRelaxation}: a value for several constraints.
 * </ul>
 *
 * <p>A matrix is an array of rows: square, symmetric and finite, or a {@link dev.gramsift.model.BadInputException} says
 * what is wrong. No argument is changed, and every method is thread-safe.
 */
@NullMarked
package dev.gramsift.lpm;

import org.jspecify.annotations.NullMarked;
