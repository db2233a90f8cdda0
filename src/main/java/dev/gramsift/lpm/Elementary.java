package dev.gramsift.lpm;

import java.util.stream.IntStream;

/** Elementary symmetric polynomials. */
final class Elementary {
    private Elementary() {}

    static double of(double[] values, int degree) {
        return prefixes(values, interleaved(values.length), degree)[values.length][degree];
    }

    /** For each value, the polynomial of all the others. */
    static double[] leavingEachOut(double[] values, int degree) {
        int n = values.length;
        int[] forwards = interleaved(n);
        int[] backwards = IntStream.range(0, n).map(i -> forwards[n - 1 - i]).toArray();
        double[][] before = prefixes(values, forwards, degree);
        double[][] after = prefixes(values, backwards, degree);
        double[] sums = new double[n];
        for (int i = 0; i < n; i++) {
            for (int d = 0; d <= degree; d++) {
                sums[forwards[i]] += before[i][d] * after[n - 1 - i][degree - d];
            }
        }
        return sums;
    }

    /** Row i holds the polynomials of the first i values, of each degree up to the given one. */
    private static double[][] prefixes(double[] values, int[] order, int degree) {
        double[][] table = new double[values.length + 1][degree + 1];
        table[0][0] = 1;
        for (int i = 0; i < values.length; i++) {
            table[i + 1][0] = 1;
            for (int d = 1; d <= degree; d++) {
                table[i + 1][d] = table[i][d] + values[order[i]] * table[i][d - 1];
            }
        }
        return table;
    }

    /** Sorted values are taken in bit-reversed order. With the signs mixed, partial results stay small and cancel less. */
    private static int[] interleaved(int n) {
        int bits = Integer.SIZE - Integer.numberOfLeadingZeros(n);
        return IntStream.range(0, 1 << bits)
                .map(i -> Integer.reverse(i) >>> (Integer.SIZE - bits))
                .filter(i -> i < n)
                .toArray();
    }
}
