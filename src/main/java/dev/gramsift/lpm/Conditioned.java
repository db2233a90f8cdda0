package dev.gramsift.lpm;

/**
 * What greedy conditioning chose.
 *
 * @param order the columns of the support, in the order in which they were chosen
 * @param roots the root before each choice and after the last; negative infinity where there is none
 */
public record Conditioned(int[] order, double[] roots) {
    /** The largest x'A0x subject to x'A1x = 1 on the support. */
    public double objective() {
        return roots[order.length];
    }
}
