package dev.gramsift.model;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One input of the operators.
 *
 * @param time needed by time windows
 * @param key the model that it feeds
 */
public record Update(Content content, @Nullable Instant time, String key, Origin origin) {
    /** The key of the one model that exists when updates are not keyed. */
    public static final String NO_KEY = "all";

    public static Update of(Content content) {
        return new Update(content, null, NO_KEY, Origin.UNKNOWN);
    }

    public Update withContent(Content newContent) {
        return new Update(newContent, time, key, origin);
    }

    public Update at(Instant newTime) {
        return new Update(content, newTime, key, origin);
    }

    public Update withKey(String newKey) {
        return new Update(content, time, newKey, origin);
    }

    public Update from(Origin newOrigin) {
        return new Update(content, time, key, newOrigin);
    }
}
