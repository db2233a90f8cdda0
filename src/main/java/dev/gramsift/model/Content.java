package dev.gramsift.model;

/** What an {@link Update} carries. Arrays are shared, not copied: do not change one after handing it over. */
public sealed interface Content permits Row, Summary, Snapshot, Pencil {
    /** Whether it is answered at once, instead of joining the running windows. */
    default boolean isWholeWindow() {
        return this instanceof Snapshot || this instanceof Pencil;
    }
}
