package dev.gramsift.model;

/**
 * An update that was left out, and why. No model has changed because of it.
 *
 * @param reason a sentence for people
 */
public record Refusal(Cause cause, String reason, Update update) implements Outcome {
    /** Few enough to be a meter's tag. */
    public enum Cause {
        /** Its values or its shape cannot be used. */
        INVALID,
        /** The first window that holds it had closed. */
        LATE,
        /** Its time is implausibly far in the future. */
        FUTURE,
        /** It retracts what no open window holds. */
        RETRACTION,
        /** Its key would exceed the limit on keys. */
        TOO_MANY_KEYS
    }
}
