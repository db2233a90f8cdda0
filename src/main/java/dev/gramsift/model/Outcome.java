package dev.gramsift.model;

/** What comes of updates: a window's selection, or the refusal of an update. */
public sealed interface Outcome permits Selection, Refusal {}
