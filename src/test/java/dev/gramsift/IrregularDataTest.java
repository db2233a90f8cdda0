package dev.gramsift;

import static dev.gramsift.testing.Streams.assertSame;
import static dev.gramsift.testing.Streams.selections;
import static dev.gramsift.testing.Streams.solve;
import static dev.gramsift.testing.Streams.untimed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gramsift.model.Columns;
import dev.gramsift.model.Missing;
import dev.gramsift.model.Outcome;
import dev.gramsift.model.Refusal;
import dev.gramsift.model.Row;
import dev.gramsift.model.Selection;
import dev.gramsift.testing.Streams;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Gaps, text and columns that come and go. */
class IrregularDataTest {
    private static Gramsift.Builder model() {
        return Gramsift.builder().target("y").k(2);
    }

    private static List<String> warned(Selection selection, String code) {
        return selection.answer().warnings().stream()
                .filter(warning -> warning.code().equals(code))
                .flatMap(warning -> warning.features().stream())
                .toList();
    }

    private static Row with(Row row, String name, double value, String label) {
        int n = row.values().length;
        double[] values = Arrays.copyOf(row.values(), n + 1);
        String[] labels = row.labels() == null ? new String[n + 1] : Arrays.copyOf(row.labels(), n + 1);
        values[n] = value;
        labels[n] = label;
        return new Row(
                Columns.of(Stream.concat(row.columns().names().stream(), Stream.of(name))
                        .toList()),
                values,
                labels,
                1);
    }

    private static List<Row> gappy() {
        List<Row> rows = Streams.rows(1, 100, 5);
        IntStream.range(0, 10).forEach(r -> rows.get(10 * r).values()[0] = Double.NaN);
        return rows;
    }

    @Test
    void byDefaultGapsAreFilledAndAMostlyAbsentSensorIsLeftOut() {
        List<Row> rows = gappy();
        rows.subList(0, 90).forEach(row -> row.values()[1] = Double.NaN);
        Selection selection = selections(model(), untimed(rows)).get(0);
        assertThat(warned(selection, "missing-filled")).containsExactly("x0");
        assertThat(warned(selection, "missing-dropped")).containsExactly("x1");
        double mean = rows.stream()
                .mapToDouble(row -> row.values()[0])
                .filter(Double::isFinite)
                .average()
                .orElseThrow();
        IntStream.range(0, 10).forEach(r -> rows.get(10 * r).values()[0] = mean);
        assertSame(selection.solution().orElseThrow(), solve(model().ignore("x1"), rows));
    }

    @Test
    void theOtherPoliciesDropTheRowOrTheColumn() {
        assertSame(
                solve(model().missing(Missing.DROP_ROW), gappy()),
                solve(
                        model(),
                        gappy().stream()
                                .filter(row -> !Double.isNaN(row.values()[0]))
                                .toList()));
        assertSame(solve(model().missing(Missing.DROP_COLUMN), gappy()), solve(model().ignore("x0"), gappy()));
    }

    @Test
    void aRowWithoutItsTargetIsSkippedAndCountedAndInfinityIsRefused() {
        MeterRegistry registry = new SimpleMeterRegistry();
        List<Row> rows = Streams.rows(2, 20, 5);
        rows.get(3).values()[5] = Double.NaN;
        rows.get(4).values()[2] = Double.POSITIVE_INFINITY;
        List<Outcome> outcomes = Streams.outcomes(model().meters(registry), untimed(rows));
        assertThat(((Refusal) outcomes.get(0)).reason()).contains("\"x2\" holds Infinity");
        assertThat(((Selection) outcomes.get(1)).window().rows()).isEqualTo(18);
        assertThat(registry.get("gramsift.updates.skipped")
                        .tag("cause", "no-target")
                        .counter()
                        .count())
                .isEqualTo(1);
    }

    @Test
    void aCategoryCountsAsOneFeatureAndAnIdentifierIsLeftOut() {
        List<Row> plain = Streams.rows(3, 90, 3);
        List<Row> rows = IntStream.range(0, 90)
                .mapToObj(r -> {
                    plain.get(r).values()[3] = r % 3 * (r % 3);
                    return with(
                            with(
                                    plain.get(r),
                                    "colour",
                                    Double.NaN,
                                    List.of("red", "green", "blue").get(r % 3)),
                            "id",
                            Double.NaN,
                            "unit " + r);
                })
                .toList();
        for (int count : new int[] {9, 90}) {
            Selection selection =
                    selections(model().k(1), untimed(rows.subList(0, count))).get(0);
            assertThat(selection.support()).containsExactly("colour");
            assertSame(
                    selection.solution().orElseThrow().fits().get(0).coefficients(),
                    Map.of("colour=green", -3.0, "colour=red", -4.0));
            assertThat(warned(selection, "text-feature")).containsExactly("id");
        }
    }

    @Test
    void textBecomesACategoryAgainWhenItsLevelsHaveLeftTheWindow() {
        List<Row> plain = Streams.rows(4, 300, 3);
        List<Row> rows = IntStream.range(0, 300)
                .mapToObj(r -> with(plain.get(r), "tag", Double.NaN, "t" + (r < 130 ? r : r % 2)))
                .toList();
        assertThat(selections(model().maxCategories(8).window(100).slide(10), untimed(rows)))
                .allSatisfy(selection -> assertThat(
                                warned(selection, "text-feature").isEmpty())
                        .isEqualTo(selection.window().start() >= 130));
    }

    @Test
    void aColumnIsACandidateWhileTheWindowHasEnoughOfIt() {
        List<Row> plain = Streams.rows(5, 400, 3);
        List<Row> rows = IntStream.range(0, 400)
                .mapToObj(r -> r >= 105 && r < 255
                        ? with(plain.get(r), "new", plain.get(r).values()[3], null)
                        : plain.get(r))
                .toList();
        assertThat(selections(model().window(100).slide(10), untimed(rows)))
                .hasSize(31)
                .allSatisfy(selection -> {
                    long end = selection.window().end();
                    assertThat(selection.answer().status()).isEqualTo("ok");
                    assertThat(selection.support().contains("new")).isEqualTo(end >= 160 && end <= 300);
                });
    }
}
