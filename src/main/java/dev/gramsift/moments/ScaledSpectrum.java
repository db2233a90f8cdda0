package dev.gramsift.moments;

import dev.gramsift.linalg.Spectrum;

/**
 * The decomposition of D·S·D, for a {@link Design}'s scatter S and the diagonal D of {@code scales}.
 *
 * <p>Without scaling, D·S·D is the covariance matrix. With standard scaling it is the correlation matrix as far as the
 * frozen scales still hold: its diagonal averages one, and is exactly one while they are new.
 */
public record ScaledSpectrum(double[] scales, Spectrum spectrum) {}
