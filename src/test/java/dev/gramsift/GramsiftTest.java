package dev.gramsift;

import static dev.gramsift.testing.Streams.H;
import static dev.gramsift.testing.Streams.assertSame;
import static dev.gramsift.testing.Streams.selections;
import static dev.gramsift.testing.Streams.untimed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.gramsift.model.Fit;
import dev.gramsift.model.Row;
import dev.gramsift.model.Scaling;
import dev.gramsift.model.Selection;
import dev.gramsift.model.Update;
import dev.gramsift.testing.Streams;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

/** The operators as a library user sees them. */
class GramsiftTest {
    private static Gramsift.Builder model() {
        return Gramsift.builder().target("y").k(2);
    }

    @Test
    void aStalledSubscriberStopsTheSource() {
        AtomicLong pulled = new AtomicLong();
        Flux<Update> endless = Flux.fromIterable(untimed(H)).repeat().doOnNext(update -> pulled.incrementAndGet());
        StepVerifier.create(endless.transform(model().window(4).build()::selections), 3)
                .expectNextCount(3)
                .expectNoEvent(Duration.ofMillis(300))
                .thenCancel()
                .verify(Duration.ofMinutes(1));
        assertThat(pulled.get())
                .isLessThanOrEqualTo(32 + 4L * (4 + 2 * Runtime.getRuntime().availableProcessors()));
    }

    @Test
    void everySubscriptionStartsClean() {
        Flux<Selection> selections = Flux.fromIterable(untimed(Streams.rows(1, 100, 5)))
                .transform(model().window(40).slide(20).build()::selections);
        assertThat(selections.collectList().block())
                .hasSize(4)
                .isEqualTo(selections.collectList().block());
    }

    @Test
    void anErrorOfTheSourceIsPassedOn() {
        StepVerifier.create(Flux.<Update>error(new IOException("gone")).transform(model().build()::selections))
                .expectErrorMessage("gone")
                .verify(Duration.ofMinutes(1));
    }

    @Test
    void keysAreModelledApart() {
        List<Row> first = Streams.rows(2, 60, 5);
        List<Row> second = Streams.rows(3, 60, 5);
        List<Update> mixed = IntStream.range(0, 60)
                .boxed()
                .flatMap(r -> Stream.of(
                        Update.of(first.get(r)).withKey("p"),
                        Update.of(second.get(r)).withKey("q")))
                .toList();
        List<Selection> together = selections(model().window(30).slide(10), mixed);
        assertSame(
                together.stream()
                        .filter(selection -> selection.key().equals("q"))
                        .toList(),
                selections(
                        model().window(30).slide(10),
                        mixed.stream()
                                .filter(update -> update.key().equals("q"))
                                .toList()));
        assertThat(together).extracting(Selection::id).hasSize(8).doesNotHaveDuplicates();
    }

    @Test
    void holdoutScoresTheLastFitOnTheNewRows() {
        List<Row> rows = Streams.rows(4, 200, 5);
        List<Selection> selections = selections(model().window(100).slide(50), untimed(rows));
        assertThat(selections.get(0).solution().orElseThrow().fits().get(0).holdoutMse())
                .isNull();
        for (int w = 1; w < 3; w++) {
            Fit earlier = selections.get(w - 1).solution().orElseThrow().fits().get(0);
            double expected = rows.subList(50 + 50 * w, 100 + 50 * w).stream()
                    .mapToDouble(row -> {
                        double error = row.values()[5]
                                - earlier.intercept()
                                - earlier.coefficients().entrySet().stream()
                                        .mapToDouble(term -> term.getValue()
                                                * row.values()[row.columns().indexOf(term.getKey())])
                                        .sum();
                        return error * error;
                    })
                    .average()
                    .orElseThrow();
            assertThat(selections.get(w).solution().orElseThrow().fits().get(0).holdoutMse())
                    .isCloseTo(expected, within(1e-10));
        }
    }

    private static List<Row> withTarget(double a, double b, double c) {
        return H.stream()
                .map(Row::values)
                .map(v -> Row.of(Streams.ABCY, v[0], v[1], v[2], a * v[0] + b * v[1] + c * v[2]))
                .toList();
    }

    @Test
    void addedRemovedAndStickinessFollowTheLastSupport() {
        List<Update> updates = untimed(Stream.of(withTarget(3, 2, 1), withTarget(3, 2, 2.01), withTarget(3, 1, 2))
                .flatMap(List::stream)
                .toList());
        List<Selection> plain = selections(model().window(4), updates);
        assertThat(plain).extracting(Selection::added).containsExactly(List.of("a", "b"), List.of("c"), List.of());
        assertThat(plain).extracting(Selection::removed).containsExactly(List.of(), List.of("b"), List.of());
        assertThat(selections(model().window(4).stickiness(0.05), updates))
                .extracting(Selection::added)
                .containsExactly(List.of("a", "b"), List.of(), List.of("c"));
    }

    @Test
    void weightsCountAsFrequencies() {
        List<Row> rows = Streams.rows(5, 50, 5);
        List<Row> repeated = IntStream.range(0, 50)
                .boxed()
                .flatMap(r -> Collections.nCopies(1 + r % 3, rows.get(r)).stream())
                .toList();
        List<Row> weighted = IntStream.range(0, 50)
                .mapToObj(r -> rows.get(r).withWeight(1 + r % 3))
                .toList();
        assertSame(Streams.solve(model(), weighted), Streams.solve(model(), repeated));
        assertSame(
                Streams.solve(Gramsift.builder().k(2).scaling(Scaling.NONE), weighted),
                Streams.solve(Gramsift.builder().k(2).scaling(Scaling.NONE), repeated));
    }

    @Test
    void featureMetersFollowTheSupportAndGoWithTheSubscription() {
        MeterRegistry registry = new SimpleMeterRegistry();
        List<Update> updates = untimed(Stream.of(withTarget(3, 2, 1), withTarget(0, 0, 0), withTarget(3, 1, 2))
                .flatMap(List::stream)
                .toList());
        Supplier<List<String>> shown = () -> registry.find("gramsift.feature.selected").gauges().stream()
                .map(gauge -> gauge.getId().getTag("feature"))
                .sorted()
                .toList();
        List<List<String>> seen = Flux.fromIterable(updates)
                .transform(model().window(4).meters(registry).build()::selections)
                .map(selection -> shown.get())
                .collectList()
                .block();
        assertThat(seen).containsExactly(List.of("a", "b"), List.of(), List.of("a", "c"));
        assertThat(registry.get("gramsift.updates.received").counter().count()).isEqualTo(12);
        await().untilAsserted(() -> assertThat(shown.get()).isEmpty());
    }
}
