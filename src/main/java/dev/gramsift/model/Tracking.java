package dev.gramsift.model;

/** How the decomposition follows a window. All three give the same selections. */
public enum Tracking {
    /** Whichever costs fewer operations. */
    AUTO,
    RANK_ONE,
    FRESH
}
