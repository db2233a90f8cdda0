package dev.gramsift.model;

import java.util.List;

/** A whole window, answered at once and kept out of the running windows. Its parts are rows and summaries. */
public record Snapshot(List<Content> parts) implements Content {
    public Snapshot {
        parts = List.copyOf(parts);
        if (!parts.stream().allMatch(part -> part instanceof Row || part instanceof Summary)) {
            throw new BadInputException("a snapshot holds only rows and summaries");
        }
    }
}
