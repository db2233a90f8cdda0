package dev.gramsift.bench;

import java.util.Map;

/** How the time of a selection grows with the number of columns and with the size of the support. */
public final class Growth {
    private Growth() {}

    public static void main(String[] args) {
        for (int n : new int[] {50, 250, 1000}) {
            measure(n, 10);
        }
        for (int k : new int[] {5, 20, 40}) {
            measure(250, k);
        }
    }

    private static void measure(int n, int k) {
        Map<String, Integer> size = Map.of("n", n, "k", k);
        Report.figure(
                "n = %d, k = %d".formatted(n, k),
                "fresh %s, one-row slide %s"
                        .formatted(
                                Report.millis(Jmh.run(RegressionBenchmark.class, "greedy", size)
                                        .millis()),
                                Report.millis(Jmh.run(SlideBenchmark.class, "slide", size)
                                        .millis())));
    }
}
