package dev.gramsift.greedy;

/**
 * What greedy conditioning chose.
 *
 * @param order features in the order chosen, the required ones first; fewer than k if the rank or the rules allow no more
 * @param roots one more than the order; they never fall, and the last is the support's objective
 */
public record GreedyPath(int[] order, double[] roots) {}
