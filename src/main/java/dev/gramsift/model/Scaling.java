package dev.gramsift.model;

/** Which matrix features are compared on. */
public enum Scaling {
    /** Correlations. */
    STANDARD,
    /** Covariances. */
    NONE
}
