package dev.gramsift.format;

import dev.gramsift.model.BadInputException;
import dev.gramsift.model.Origin;
import dev.gramsift.model.Update;
import java.util.Collections;
import java.util.Iterator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads messages from a file: one a line, spread over lines, or as the items of an array. */
final class JsonLines implements UpdateReader.Source {
    private static final Pattern START = Pattern.compile(
            "(?:\\s++|(?://|```)[^\\r\\n]*+){0,100}+(?:\\[\\s*+)?\\{\\s*+(?:[\"}']|$)|\\s*+\\[\\s*+]?\\s*+$|\\s*+\\[\\s*+\\[");

    private final TextSource text;
    private final MessageDecoder decoder;
    private final Limits limits;
    private Iterator<Update> pending = Collections.emptyIterator();
    private char[] chars = new char[1 << 16];
    private int start;
    private int position;
    private int limit;
    private long line = 1;
    private boolean afterReturn;
    private boolean inArray;

    JsonLines(TextSource text, InputSettings settings) {
        this.text = text;
        this.decoder = new MessageDecoder(settings);
        this.limits = settings.limits();
    }

    /** Looks no further than it must, so that a pipe's first message is not held back. */
    static boolean startsLikeJson(TextSource text) {
        return START.matcher(text.head(1)).lookingAt()
                || START.matcher(text.head(CsvTable.HEAD_LINES)).lookingAt();
    }

    @Override
    public @Nullable Update next() {
        while (!pending.hasNext()) {
            if (!skipToObject()) {
                return null;
            }
            long first = line;
            try {
                passObject();
                pending = decoder.decode(
                                () -> Json.FACTORY.createParser(chars, start, position - start),
                                null,
                                Update.NO_KEY,
                                new Origin(0, first, 0))
                        .iterator();
            } catch (BadInputException e) {
                throw new BadInputException("line " + first + ": " + e.getMessage(), e);
            }
        }
        return pending.next();
    }

    /** Passes what may stand between messages. Returns false at the end. */
    private boolean skipToObject() {
        boolean comment = false;
        for (start = position; position < limit || fill(); start = ++position) {
            char c = chars[position];
            if (countLine(c)) {
                comment = false;
            } else if (comment || c == '/' || c == '`') {
                comment = true;
            } else if (c == '{') {
                return true;
            } else if (c == (inArray ? ']' : '[')) {
                inArray = !inArray;
            } else if (c != ',' && !Texts.isPadding(c)) {
                throw new BadInputException("line %d: a message is a JSON object, and this starts with %s"
                        .formatted(line, Texts.quote(String.valueOf(c))));
            }
        }
        BadInputException.check(!inArray, "line %d: the file ends inside its JSON array", line);
        return false;
    }

    /** Moves to the end of the object, or to where it is clearly broken. Jackson then checks it. */
    private void passObject() {
        long first = line;
        int depth = 0;
        boolean quoted = false;
        boolean escaped = false;
        while (position < limit || fill()) {
            char c = chars[position++];
            if (escaped) {
                escaped = false;
            } else if (c == '"') {
                quoted = !quoted;
            } else if (c < ' ') {
                boolean ended = countLine(c);
                if (ended
                        && (quoted
                                || (line == first + 1
                                        && !inArray
                                        && (position < limit || fill())
                                        && chars[position] == '{'))) {
                    break;
                }
            } else if (c < '\\') {
                afterReturn = false;
            } else if (quoted) {
                escaped = c == '\\';
            } else if (c == '{') {
                depth++;
            } else if (c == '}' && --depth == 0) {
                break;
            }
        }
        afterReturn = false;
        limits.checkRecord(position - start);
    }

    private boolean countLine(char c) {
        line += c == '\r' || (c == '\n' && !afterReturn) ? 1 : 0;
        afterReturn = c == '\r';
        return c == '\r' || c == '\n';
    }

    /** Reads on, keeping what lies from {@code start}. */
    private boolean fill() {
        int kept = limit - start;
        limits.checkRecord(kept);
        if (limit == chars.length) {
            char[] target = 2 * kept > chars.length
                    ? new char[(int) Math.min(2L * chars.length, limits.recordBytes() + (1L << 16))]
                    : chars;
            System.arraycopy(chars, start, target, 0, kept);
            chars = target;
            position -= start;
            limit = kept;
            start = 0;
        }
        int count = text.read(chars, limit, chars.length - limit);
        limit += Math.max(count, 0);
        return count > 0;
    }
}
