package dev.gramsift.bench;

import java.math.BigDecimal;
import java.math.MathContext;

/** Prints results as the rows of a Markdown table, each as soon as it is known. */
public final class Report {
    private Report() {}

    /** A target: ours must be at least {@code wanted} times as fast as the baseline. Times are in milliseconds. */
    public static void speedUp(String work, double ours, String baseline, double theirs, double wanted) {
        double ratio = theirs / ours;
        row(
                work,
                millis(ours),
                baseline + ": " + millis(theirs),
                number(ratio) + "×",
                verdict("≥ " + number(wanted) + "×", ratio >= wanted));
    }

    /** A target: ours must take at most {@code allowed} times as long as the baseline. */
    public static void slowDown(String work, double ours, String baseline, double theirs, double allowed) {
        double ratio = ours / theirs;
        row(
                work,
                millis(ours),
                baseline + ": " + millis(theirs),
                number(ratio) + "× the time",
                verdict("≤ " + number(allowed) + "×", ratio <= allowed));
    }

    /** A target that is no ratio of times. */
    public static void check(String work, String ours, String baseline, String target, boolean met) {
        row(work, ours, baseline, "", verdict(target, met));
    }

    /** A measurement without a target. */
    public static void figure(String work, String ours) {
        row(work, ours, "", "", "");
    }

    public static String millis(double millis) {
        return millis < 1000 ? number(millis) + " ms" : number(millis / 1000) + " s";
    }

    /** Three significant digits. */
    public static String number(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }

    private static String verdict(String target, boolean met) {
        return target + (met ? ": met" : ": MISSED");
    }

    private static void row(String... cells) {
        System.out.println("| " + String.join(" | ", cells) + " |");
    }
}
