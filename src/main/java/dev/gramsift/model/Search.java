package dev.gramsift.model;

/** How hard to look for the best support. */
public enum Search {
    /** Greedy conditioning alone. */
    GREEDY,
    /** Swaps and seeded kicks from the greedy support. */
    REFINE,
    /** Branch and bound from the refined support. */
    EXACT
}
