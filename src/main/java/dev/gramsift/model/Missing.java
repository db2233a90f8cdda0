package dev.gramsift.model;

/** What becomes of a gap in a feature. */
public enum Missing {
    /** Leave the row out. */
    DROP_ROW,
    /** Leave the feature out of every window in which it has a gap. */
    DROP_COLUMN,
    /** Fill in the window's mean. */
    MEAN
}
