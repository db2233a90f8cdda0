package dev.gramsift.model;

import java.util.Locale;

/** Options or data that cannot be used. The message is for the user: it names the cause and, if any, the way out. */
public class BadInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** Throws unless the condition holds. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of every library user.
    public static void check(boolean condition, String format, Object... arguments) {
        if (!condition) {
            throw new BadInputException(String.format(Locale.ROOT, format, arguments));
        }
    }

    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
