package dev.gramsift.kafka;

/** A fault that trying again cannot mend. The message is one line for the operator, and holds no secret. */
public final class ServiceException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ServiceException(String message) {
        super(message);
    }

    public ServiceException(String message, Throwable cause) {
        super(message, cause);
    }
}
