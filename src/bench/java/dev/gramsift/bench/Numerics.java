package dev.gramsift.bench;

import java.util.Map;

/** The targets for selection, tracking and the kernels, each beside its baseline. */
public final class Numerics {
    private static final String PAPER = "Algorithm 2 with EJML";
    private static final String EJML = "one EJML decomposition";

    private Numerics() {}

    public static void main(String[] args) {
        regression(100, 10, 30, 5);
        double slide = regression(500, 40, 100, 15);
        double openBlas =
                Jmh.run(RegressionBenchmark.class, "openBlas", Map.of("n", 500)).millis();
        Report.speedUp("one-row slide, n = 500", slide, "one OpenBLAS `dsyevd`", openBlas, 1);
        Report.speedUp(
                "greedy PCA, arrhythmia",
                Jmh.run(PcaBenchmark.class, "greedy").millis(),
                EJML,
                Jmh.run(PcaBenchmark.class, "ejml").millis(),
                1);
        Report.speedUp(
                "scatter of %d rows, n = %d".formatted(ScatterBenchmark.BATCH, ScatterBenchmark.N),
                Jmh.run(ScatterBenchmark.class, "scatter").millis(),
                "OpenBLAS `dsyrk`",
                Jmh.run(ScatterBenchmark.class, "openBlas").millis(),
                0.6);
        Report.figure(
                "decoding a JSON row of %d numbers".formatted(DecodeBenchmark.N),
                "%s times as long as Jackson's tokens alone"
                        .formatted(Report.number(Jmh.run(DecodeBenchmark.class, "decoder")
                                        .millis()
                                / Jmh.run(DecodeBenchmark.class, "jackson").millis())));
    }

    /** Returns the time of a slide. */
    private static double regression(int n, double greedyTarget, double slideTarget, double updateTarget) {
        Map<String, Integer> size = Map.of("n", n);
        double greedy = Jmh.run(RegressionBenchmark.class, "greedy", size).millis();
        double paper = Jmh.run(RegressionBenchmark.class, "paper", size).millis();
        Report.speedUp("greedy regression, n = " + n, greedy, PAPER, paper, greedyTarget);
        Jmh.Score slide = Jmh.run(SlideBenchmark.class, "slide", size);
        Report.speedUp("one-row slide, n = " + n, slide.millis(), PAPER, paper, slideTarget);
        Jmh.Score update = Jmh.run(RegressionBenchmark.class, "update", size);
        double ejml = Jmh.run(RegressionBenchmark.class, "ejml", size).millis();
        Report.speedUp("rank-one update, n = " + n, update.millis(), EJML, ejml, updateTarget);
        Report.figure(
                "allocated, n = " + n,
                "%s bytes an update, %s MB a slide"
                        .formatted(Report.number(update.bytes()), Report.number(slide.bytes() / 1e6)));
        return slide.millis();
    }
}
