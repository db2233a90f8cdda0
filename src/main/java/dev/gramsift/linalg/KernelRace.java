package dev.gramsift.linalg;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ObjIntConsumer;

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
    private static final int CALLS = 6 * COLUMNS;

    private final double[][] a = new double[ROWS][DEPTH];
    private final double[][] b = new double[DEPTH][COLUMNS];
    private final double[][] c = new double[ROWS][COLUMNS];

    /** The sizes reach every branch, since the first use of another would send the kernel back to the interpreter. */
    private final List<ObjIntConsumer<KernelSet>> drills = List.of(
            this::multiply,
            (kernels, n) -> c[0][0] += kernels.dot(b[0], b[1], n),
            (kernels, n) -> kernels.axpy(1, b[0], c[0], n),
            (kernels, n) -> kernels.multiplyEntries(b[0], b[1], c[0], n),
            (kernels, n) -> kernels.addComplexMultiple(1, 1, b[0], b[1], c[0], c[1], n),
            (kernels, n) -> kernels.addComplexSquares(1, 1, b[0], b[1], c[0], c[1], n),
            (kernels, n) -> kernels.addRealParts(1, 1, b[0], b[1], c[0], c[1], n),
            (kernels, n) -> kernels.secularSums(b[0], b[1], 1, 1, 0, n, c[0]));

    private int products;

    private KernelRace() {}

    static boolean catchesUp(KernelSet challenger, KernelSet holder) {
        var race = new KernelRace();
        int streak = 0;
        for (int round = 0; round < MAX_ROUNDS && streak < ROUNDS_AT_PACE; round++) {
            streak = race.keepsPace(challenger, holder) ? streak + 1 : 0;
            if (streak == 0) {
                LockSupport.parkNanos(round * PAUSE_NANOS);
            }
        }
        return streak == ROUNDS_AT_PACE;
    }

    /** Each kernel by itself, so that a fast one hides no slow one. */
    private boolean keepsPace(KernelSet challenger, KernelSet holder) {
        boolean all = true;
        for (ObjIntConsumer<KernelSet> drill : drills) {
            all &= time(drill, challenger) < PACE * time(drill, holder);
        }
        return all;
    }

    private static long time(ObjIntConsumer<KernelSet> drill, KernelSet kernels) {
        long start = System.nanoTime();
        for (int call = 0; call < CALLS; call++) {
            drill.accept(kernels, call % COLUMNS);
        }
        return System.nanoTime() - start;
    }

    private void multiply(KernelSet kernels, int n) {
        // A product takes far longer than the others, so it sits out most calls.
        if (n % 27 == 0) {
            int depth = 1 + products++ % DEPTH;
            kernels.multiplyAdd(a, b, c, ROWS - depth % 2, depth, COLUMNS - depth % 4);
        }
    }
}
