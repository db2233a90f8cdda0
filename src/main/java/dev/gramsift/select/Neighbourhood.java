package dev.gramsift.select;

/**
 * A support that changes one feature at a time, with quick estimates of the objective one change away. The estimates
 * only steer a search: {@link Incumbent} scores afresh whatever comes of it.
 */
interface Neighbourhood {
    /** Empties the support. */
    void clear();

    void add(int feature);

    void remove(int feature);

    double value();

    /** Estimates, for each feature outside the support, the objective with that feature added. */
    void scoreAdditions(double[] values);

    /** Estimates, for each feature outside the support, the objective with that feature in place of {@code leaving}. */
    void scoreSwaps(int leaving, double[] values);
}
