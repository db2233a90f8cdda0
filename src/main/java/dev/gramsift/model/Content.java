package dev.gramsift.model;

/** What an {@link Update} carries. Arrays are shared, not copied: do not change one after handing it over. */
public sealed interface Content permits Row, Summary, Snapshot, Pencil {}
