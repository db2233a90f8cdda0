package dev.gramsift.state;

import dev.gramsift.stream.Stored;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of one partition as it was last committed.
 *
 * @param checkpoint null if nothing has been stored yet
 * @param ledger to go on writing with
 */
public record Restored(@Nullable Checkpoint checkpoint, List<Stored> parts, Inbox inbox, Ledger ledger) {}
