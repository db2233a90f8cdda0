package dev.gramsift.state;

import dev.gramsift.stream.Stored;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns changes to one partition's state into the records of a compacted topic. It remembers the size of each entry,
 * but not its bytes, so that it can delete chunks and vouch for the whole. {@link Restorer} reads the records back.
 */
public final class Ledger {
    static final String CHECKPOINT = "checkpoint";

    /**
     * One record of the topic.
     *
     * @param key the entry's name in printable ASCII, then '#' and the chunk's index
     * @param value null to delete it
     */
    public record Line(String key, byte @Nullable [] value) {}

    private record Extent(int chunks, int digest, long bytes) {}

    private final Map<String, Extent> extents = new HashMap<>();
    private final List<Line> unsealed = new ArrayList<>();
    private int checkpointChunks;
    private long digests;
    private long bytes;

    public void apply(Stored.Changes changes) {
        changes.deleted().forEach(this::delete);
        changes.written().forEach(part -> put(part.id(), Payloads.write(part)));
    }

    /** Returns the records of all changes since the last call. They must be committed together. */
    public List<Line> seal(Checkpoint checkpoint) {
        List<Chunk> chunks = Chunk.split(Payloads.write(new Payloads.Seal(checkpoint, extents.size(), digests)));
        write(CHECKPOINT, chunks, checkpointChunks);
        checkpointChunks = chunks.size();
        List<Line> lines = List.copyOf(unsealed);
        unsealed.clear();
        return lines;
    }

    /** The size of the state once it is compacted, without its checkpoint. */
    public long bytes() {
        return bytes;
    }

    void put(String id, byte[] payload) {
        String name = nameOf(id);
        List<Chunk> chunks = Chunk.split(payload);
        write(name, chunks, forget(name));
        remember(name, chunks);
    }

    void delete(String id) {
        String name = nameOf(id);
        write(name, List.of(), forget(name));
    }

    /** Takes note of an entry that the topic holds already. */
    void remember(String name, List<Chunk> chunks) {
        if (name.equals(CHECKPOINT)) {
            checkpointChunks = chunks.size();
            return;
        }
        long size = chunks.stream().mapToLong(chunk -> chunk.bytes().length).sum();
        Extent extent = new Extent(chunks.size(), chunks.get(0).digest(), size);
        extents.put(name, extent);
        digests += extent.digest();
        bytes += size;
    }

    void verify(Payloads.Seal seal) {
        if (seal.entries() != extents.size()) {
            throw StateException.damaged(
                    "it has %d entries where its checkpoint counts %d".formatted(extents.size(), seal.entries()));
        }
        if (seal.digests() != digests) {
            throw StateException.damaged("an entry is older or newer than its checkpoint");
        }
    }

    /** Escapes what is not printable ASCII, so that no two ids share a name and each can be shown. */
    static String nameOf(String id) {
        StringBuilder name = new StringBuilder(id.length());
        for (int i = 0; i < id.length(); i++) {
            char unit = id.charAt(i);
            if (unit < ' ' || unit > '~' || unit == '%') {
                name.append('%').append(HexFormat.of().toHexDigits(unit));
            } else {
                name.append(unit);
            }
        }
        return name.toString();
    }

    /** Returns how many chunks the entry had. */
    private int forget(String name) {
        Extent extent = extents.remove(name);
        if (extent == null) {
            return 0;
        }
        digests -= extent.digest();
        bytes -= extent.bytes();
        return extent.chunks();
    }

    private void write(String name, List<Chunk> chunks, int chunksBefore) {
        for (int i = 0; i < Math.max(chunks.size(), chunksBefore); i++) {
            unsealed.add(
                    new Line(name + "#" + i, i < chunks.size() ? chunks.get(i).bytes() : null));
        }
    }
}
