package dev.gramsift.format;

import dev.gramsift.format.Notation.DecimalMark;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What the first cells of a column show.
 *
 * @param mark AUTO if no cell shows it
 * @param unit the commonest sign or word beside the numbers; empty if there is none
 */
record Spelling(Kind kind, DecimalMark mark, String unit) {
    /** A column such as 2, 3, 4, 5+ is a category if it has no more values than this. */
    private static final int FEW_LEVELS = 12;

    private static final int ENOUGH_WORDS = 5;

    enum Kind {
        NUMBERS,
        TEXT,
        UNKNOWN
    }

    static Spelling of(List<String> cells, Gaps gaps) {
        Map<String, Integer> units = new TreeMap<>();
        int filled = 0;
        int bare = 0;
        int pointsOverCommas = 0;
        for (String text : cells) {
            if (gaps.isGapAmongNumbers(text)) {
                continue;
            }
            filled++;
            Amount withPoint = Amount.parse(text, DecimalMark.POINT);
            Amount withComma = Amount.parse(text, DecimalMark.COMMA);
            Amount amount = withPoint == null ? withComma : withPoint;
            pointsOverCommas += (withPoint == null ? 0 : 1) - (withComma == null ? 0 : 1);
            if (amount != null && amount.unit().isEmpty()) {
                bare++;
            } else if (amount != null) {
                units.merge(amount.unit(), 1, Integer::sum);
            }
        }
        String unit = units.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse("");
        // One "12 kg" or "5%" among bare numbers is the odd one out. A currency sign changes no value.
        unit = units.getOrDefault(unit, 0) > bare || Amount.isCurrency(unit) ? unit : "";
        int words = filled - bare - units.getOrDefault(unit, 0);
        boolean levels = words >= ENOUGH_WORDS
                && 10 * words > filled
                && cells.stream().distinct().limit(FEW_LEVELS + 1).count() <= FEW_LEVELS;
        Kind kind = filled == 0 ? Kind.UNKNOWN : 2 * words >= filled || levels ? Kind.TEXT : Kind.NUMBERS;
        DecimalMark mark = kind != Kind.NUMBERS || pointsOverCommas == 0
                ? DecimalMark.AUTO
                : pointsOverCommas > 0 ? DecimalMark.POINT : DecimalMark.COMMA;
        return new Spelling(kind, mark, unit);
    }
}
