package dev.gramsift.model;

/**
 * Where an update came from, so that a refusal can point at it.
 *
 * @param partition the ordered source that it belongs to; each has its own clock
 * @param offset the record's offset, or the line of a file
 * @param index its place among the rows of that record, from 0
 */
public record Origin(int partition, long offset, int index) {
    public static final Origin UNKNOWN = new Origin(0, -1, 0);
}
