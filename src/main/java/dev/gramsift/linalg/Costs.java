package dev.gramsift.linalg;

/**
 * What an update and a fresh decomposition cost, as functions of their sizes alone, so that a replay chooses as the first
 * run did. The unit is one multiply-add inside a large matrix product; slower kinds of step are weighted to match.
 */
final class Costs {
    private Costs() {}

    /** One rank-one update of {@code count} eigenvectors of n entries. */
    static double update(double count, double n) {
        return count * count * n + 150 * count * count + 40 * count * n + 8_000 * count;
    }

    static double dense(double n) {
        return 5 * n * n * n + 1_500 * n * n + 10_000 * n;
    }

    static double thin(double rows, double n) {
        return 10 * rows * rows * n + dense(rows);
    }
}
