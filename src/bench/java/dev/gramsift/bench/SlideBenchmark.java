package dev.gramsift.bench;

import dev.gramsift.Gramsift;
import dev.gramsift.model.Answer;
import dev.gramsift.model.Columns;
import dev.gramsift.model.Row;
import dev.gramsift.model.Search;
import dev.gramsift.model.Selection;
import dev.gramsift.model.Update;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import reactor.core.Disposable;
import reactor.core.publisher.Sinks;

/**
 * One row into the public operator, and its selection out, on a window of 4n rows. That covers the moments, an update
 * and a downdate, the probe, greedy conditioning, the fit, and now and then new scales with a fresh decomposition. Only
 * one window is in flight, so a second core does not help.
 */
@Warmup(iterations = 10, time = 1)
public class SlideBenchmark extends Timed {
    @Param("100")
    public int n;

    @Param("10")
    public int k;

    private final Sinks.Many<Update> input = Sinks.many().unicast().onBackpressureBuffer();
    private final BlockingQueue<Selection> output = new ArrayBlockingQueue<>(1);
    private Disposable subscription;
    private List<Update> updates;
    private int sent;

    @Setup
    public void fillWindow() {
        int window = 4 * n;
        Workload workload = Workload.generate(n, 3 * window);
        Columns columns = Columns.of(workload.names());
        updates = Arrays.stream(workload.rows())
                .map(row -> Update.of(Row.of(columns, row)))
                .toList();
        Gramsift gramsift = Gramsift.builder()
                .target("y")
                .k(k)
                .search(Search.GREEDY)
                .window(window)
                .slide(1)
                .build();
        subscription = gramsift.selections(input.asFlux()).subscribe(output::add);
        while (sent < window - 1) {
            send();
        }
    }

    @TearDown
    public void stop() {
        subscription.dispose();
    }

    @Benchmark
    public Selection slide() throws InterruptedException {
        send();
        Selection selection = output.poll(1, TimeUnit.MINUTES);
        if (selection == null || !(selection.answer() instanceof Answer.Solved)) {
            throw new IllegalStateException("the slide gave " + selection);
        }
        return selection;
    }

    private void send() {
        input.emitNext(updates.get(sent++ % updates.size()), Sinks.EmitFailureHandler.FAIL_FAST);
    }
}
