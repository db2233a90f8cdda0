package dev.gramsift.model;

import java.util.List;

/** The result for one window: a solution, or the reason that there is none. */
public sealed interface Answer {
    List<Warning> warnings();

    /** The chosen features, sorted; empty if the window was not solved. */
    default List<String> support() {
        return this instanceof Solved solved ? solved.solution().support() : List.of();
    }

    /** The event's {@code status}: "ok", or the kind of obstacle. */
    default String status() {
        return this instanceof Unsolved unsolved ? Names.of(unsolved.obstacle()) : "ok";
    }

    /**
     * A window that has a support.
     *
     * @param path the solutions of size 1, 2, ... when they were asked for; else empty
     */
    record Solved(Solution solution, List<Solution> path, List<Warning> warnings) implements Answer {}

    /** A window that has none. */
    record Unsolved(Obstacle obstacle, String reason, List<Warning> warnings) implements Answer {}

    /** Why a window cannot be solved. */
    enum Obstacle {
        TOO_FEW_ROWS,
        CONSTANT_TARGET,
        /** The target is absent, or not of the kind that the task needs. */
        NO_TARGET,
        NO_FEATURES,
        /** The constraints cannot be met. */
        INFEASIBLE,
        /** The matrices do not pose a problem of this task, or are past a limit. */
        INVALID_PROBLEM,
        /** The numerics broke down. */
        FAILED
    }
}
