package dev.gramsift.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Distinct column names in the order of a message's values. Share one instance among rows: work is cached by it. */
public final class Columns {
    private final List<String> names;
    private final Map<String, Integer> positions = new HashMap<>();
    private final int hash;

    private Columns(List<String> names) {
        this.names = List.copyOf(names);
        this.hash = this.names.hashCode();
        for (int i = 0; i < names.size(); i++) {
            Integer earlier = positions.put(names.get(i), i);
            if (earlier != null) {
                throw new BadInputException(
                        "columns %d and %d are both named \"%s\"".formatted(earlier + 1, i + 1, names.get(i)));
            }
        }
    }

    public static Columns of(List<String> names) {
        return new Columns(names);
    }

    public static Columns of(String... names) {
        return new Columns(List.of(names));
    }

    public List<String> names() {
        return names;
    }

    public int size() {
        return names.size();
    }

    public String name(int position) {
        return names.get(position);
    }

    /** Returns the position of the column with exactly this name, or -1. */
    public int indexOf(String name) {
        return positions.getOrDefault(name, -1);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other || (other instanceof Columns that && hash == that.hash && names.equals(that.names));
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return names.toString();
    }
}
