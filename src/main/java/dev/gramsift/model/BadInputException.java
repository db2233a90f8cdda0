package dev.gramsift.model;

/** Options or data that cannot be used. The message is for the user: it names the cause and, if any, the way out. */
public class BadInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
