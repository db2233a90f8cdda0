package dev.gramsift.web;

import java.time.Instant;

/** A record that was left out, as the page lists it. */
record DeadLetter(Instant time, String cause, String reason, String origin) {
    private static final int MAX_REASON = 500;

    DeadLetter {
        // A reason may quote its record, which may be large.
        if (reason.codePointCount(0, reason.length()) > MAX_REASON) {
            reason = reason.substring(0, reason.offsetByCodePoints(0, MAX_REASON)) + "…";
        }
    }
}
