package dev.gramsift.select;

/** What a search may still do. A step is about the work of scoring one support by an update formula. */
final class Effort {
    private long left;

    Effort(long steps) {
        this.left = steps;
    }

    void spend(long steps) {
        left -= steps;
    }

    long left() {
        return left;
    }

    boolean isSpent() {
        return left <= 0;
    }
}
