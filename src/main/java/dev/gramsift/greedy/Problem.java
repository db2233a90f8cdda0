package dev.gramsift.greedy;

import java.util.BitSet;
import java.util.function.Function;

/**
 * What greedy conditioning needs to know of a task.
 *
 * @param sums the sums of minors when some columns are left out; each call may decompose a matrix
 * @param cost that of one call of {@code sums} and its use, in entries of the matrices that are decomposed
 */
record Problem(Support empty, Function<BitSet, MinorSums> sums, double cost, RootRange range, RootSearch search) {}
