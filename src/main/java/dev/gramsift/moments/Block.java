package dev.gramsift.moments;

import dev.gramsift.model.Warning;
import java.util.List;
import java.util.Set;

/**
 * Rows that have been folded into a matrix. Read-only.
 *
 * @param scatter the centred scatter, as its lower triangle row by row
 * @param centred false once a Gram matrix without sums is part of it
 * @param overflowed text features with too many levels, which therefore have no columns here
 */
public record Block(
        List<Column> columns,
        long rows,
        double weight,
        double[] means,
        double[] scatter,
        boolean centred,
        Set<String> overflowed,
        List<Warning> warnings) {}
