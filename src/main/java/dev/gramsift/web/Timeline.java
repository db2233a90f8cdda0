package dev.gramsift.web;

import dev.gramsift.model.Selection;
import java.util.ArrayDeque;
import java.util.List;

/** One key's latest selection and the frames that led to it, within an allowance of memory. Not thread-safe. */
final class Timeline {
    private final ArrayDeque<Frame> frames = new ArrayDeque<>();
    private Selection latest;
    private long windows;
    private long cost;
    private long stride = 1;

    /**
     * A copy that is safe to read on any thread.
     *
     * @param windows how many windows the key has had, kept or not
     * @param stride one window in this many has a frame
     */
    record View(Selection latest, long windows, long stride, List<Frame> frames) {
        /** Leaves out the frames before the given number. */
        View from(long number) {
            return new View(
                    latest,
                    windows,
                    stride,
                    frames.stream().filter(frame -> frame.number() >= number).toList());
        }
    }

    Timeline(Selection first) {
        latest = first;
        add(first);
    }

    void add(Selection selection) {
        // The newest frame is always there, even when it falls between two strides.
        if (!frames.isEmpty() && frames.getLast().number() % stride != 0) {
            cost -= frames.removeLast().cost();
        }
        Frame frame = Frame.of(windows++, selection);
        frames.addLast(frame);
        cost += frame.cost();
        latest = selection;
    }

    /** Drops the oldest frames until the rest fit. */
    void keepNewest(int maxFrames, long allowance) {
        while (overflows(maxFrames, allowance)) {
            cost -= frames.removeFirst().cost();
        }
    }

    /** Drops every other frame until the rest fit, so that they still span all windows. */
    void keepSpread(int maxFrames, long allowance) {
        while (overflows(maxFrames, allowance)) {
            stride *= 2;
            frames.removeIf(frame -> frame.number() % stride != 0 && frame.number() != windows - 1);
            cost = frames.stream().mapToLong(Frame::cost).sum();
        }
    }

    Selection latest() {
        return latest;
    }

    View view() {
        return new View(latest, windows, stride, List.copyOf(frames));
    }

    private boolean overflows(int maxFrames, long allowance) {
        return frames.size() > 2 && (frames.size() > maxFrames || cost > allowance);
    }
}
