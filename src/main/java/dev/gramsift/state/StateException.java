package dev.gramsift.state;

/** Stored bytes that cannot be trusted: damaged, incomplete, or written by a newer version. */
public final class StateException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    StateException(String message) {
        super(message);
    }

    StateException(String message, Throwable cause) {
        super(message, cause);
    }

    static StateException damaged(String how) {
        return new StateException("is damaged: " + how);
    }

    /** The message is a predicate until it is given its subject here. */
    StateException about(String subject) {
        return new StateException(subject + " " + getMessage(), this);
    }
}
