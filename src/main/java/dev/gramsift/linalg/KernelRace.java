package dev.gramsift.linalg;

import java.util.concurrent.locks.LockSupport;

/** Exercises a set of kernels until the JIT has compiled them, which shows in their keeping pace with another set. */
final class KernelRace {
    /** With the growing pauses this is a minute, for a compiler that is busy with the start of a service. */
    private static final int MAX_ROUNDS = 400;

    private static final long PAUSE_NANOS = 750_000;

    /** On shapes this small, compiled vector code about ties with its twin, and any other is many times slower. */
    private static final double PACE = 2.5;

    /** Enough rounds in a row that the cause is not a pause in the other's turn. */
    private static final int ROUNDS_AT_PACE = 5;

    private static final int ROWS = 13;
    private static final int DEPTH = 24;
    private static final int COLUMNS = 83;

    private final double[][] a = new double[ROWS][DEPTH];
    private final double[][] b = new double[DEPTH][COLUMNS];
    private final double[][] c = new double[ROWS][COLUMNS];

    private KernelRace() {}

    static boolean catchesUp(KernelSet challenger, KernelSet holder) {
        var race = new KernelRace();
        int streak = 0;
        for (int round = 0; round < MAX_ROUNDS && streak < ROUNDS_AT_PACE; round++) {
            boolean products = race.timeProducts(challenger) < PACE * race.timeProducts(holder);
            boolean dots = race.timeDots(challenger) < PACE * race.timeDots(holder);
            streak = products && dots ? streak + 1 : 0;
            if (streak == 0) {
                LockSupport.parkNanos(round * PAUSE_NANOS);
            }
        }
        return streak == ROUNDS_AT_PACE;
    }

    /** The sizes reach every branch, since the first use of another would send the kernel back to the interpreter. */
    private long timeProducts(KernelSet kernels) {
        long start = System.nanoTime();
        for (int depth = 1; depth <= DEPTH; depth++) {
            kernels.multiplyAdd(a, b, c, ROWS - depth % 2, depth, COLUMNS - depth % 4);
        }
        return System.nanoTime() - start;
    }

    private long timeDots(KernelSet kernels) {
        long start = System.nanoTime();
        for (int i = 0; i < 10 * COLUMNS; i++) {
            c[0][0] += kernels.dot(b[0], b[1], 0, i % COLUMNS);
        }
        return System.nanoTime() - start;
    }
}
