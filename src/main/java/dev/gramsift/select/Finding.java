package dev.gramsift.select;

import dev.gramsift.greedy.GreedyPath;

/**
 * What a search for one size found.
 *
 * @param greedyValue the objective of the greedy support, from the exact moments
 * @param upperBound the optimum itself, once it is proved
 */
record Finding(int k, GreedyPath greedy, double greedyValue, int[] support, double upperBound) {
    Finding withSupport(int[] other) {
        return new Finding(k, greedy, greedyValue, other, upperBound);
    }
}
