package dev.gramsift.model;

import java.time.Instant;

/**
 * The extent [start, end) of a window, and what it held.
 *
 * @param timed whether start and end are epoch milliseconds; otherwise they are row numbers from 0
 */
public record Window(boolean timed, long start, long end, long rows, double weight) {
    /** Writes a start or an end as events do: an ISO 8601 instant, or a row number. */
    public String format(long bound) {
        return timed ? Instant.ofEpochMilli(bound).toString() : Long.toString(bound);
    }
}
