package dev.gramsift.model;

import java.util.List;

/**
 * Many rows at once, as their weight, means and centred scatter.
 *
 * @param rows how many rows stand behind it, or 0 if that is not known
 * @param scatter the sum of w(x - mean)(x - mean)', as its lower triangle row by row
 * @param centred false for a Gram matrix without sums: the means are then zero, and it serves only a fit without intercept
 * @param warnings repeated in the event of every window that holds this summary
 */
public record Summary(
        Columns columns,
        long rows,
        double weight,
        double[] means,
        double[] scatter,
        boolean centred,
        List<Warning> warnings)
        implements Content {}
