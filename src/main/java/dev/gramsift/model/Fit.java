package dev.gramsift.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The least-squares fit of one target on a support, in the data's own units.
 *
 * @param coefficients by column, in the support's order; a level of a category is named {@code feature=level}
 * @param standardized each coefficient times its column's standard deviation, over the target's
 * @param mse rss over the window's weight
 * @param holdoutMse the previous selection's fit, scored on the rows that arrived after it
 */
public record Fit(
        String target,
        Map<String, Double> coefficients,
        Map<String, Double> standardized,
        double intercept,
        double rss,
        double mse,
        double r2,
        @Nullable Double holdoutMse) {
    public Fit withHoldoutMse(@Nullable Double score) {
        return new Fit(target, coefficients, standardized, intercept, rss, mse, r2, score);
    }
}
