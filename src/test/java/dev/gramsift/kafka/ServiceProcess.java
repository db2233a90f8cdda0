package dev.gramsift.kafka;

import static dev.gramsift.testing.TestTopics.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gramsift.testing.Child;
import dev.gramsift.testing.Http;
import dev.gramsift.testing.Java;
import dev.gramsift.testing.TestTopics;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** {@code gramsift run} as a process of its own, watched through its HTTP port. */
final class ServiceProcess implements AutoCloseable {
    private final Child child;

    ServiceProcess(String heap, List<String> connection, String options) {
        List<String> arguments = new ArrayList<>(List.of("run", "--http-port", "0"));
        arguments.addAll(connection);
        arguments.addAll(List.of(options.split(" ")));
        child = new Child(Java.gramsift(heap, arguments));
    }

    ServiceProcess(TestTopics topics, String options) {
        this("256m", topics.options(), options);
    }

    Child child() {
        return child;
    }

    /** Waits until it has said that it is ready. */
    String url() {
        return child.awaitOutput("(http://127\\.0\\.0\\.1:\\d+/)");
    }

    String get(String path) throws IOException, InterruptedException {
        return Http.get(url() + path).body();
    }

    /** The sum of the Prometheus series that start like this. */
    double meter(String prefix) throws IOException, InterruptedException {
        return get("metrics")
                .lines()
                .filter(line -> line.startsWith(prefix))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    void awaitInputPartitions() {
        eventually()
                .pollInterval(Duration.ofMillis(200))
                .until(() -> meter("gramsift_partitions{phase=\"running\",stage=\"input\"") > 0);
    }

    void signal(String name) {
        Child.run(Child.command(
                        "sh", "-c", "kill -" + name + " " + child.process().pid()))
                .succeeded();
    }

    /** SIGKILL. */
    void kill() {
        assertRuns();
        child.process().destroyForcibly().onExit().join();
    }

    /** SIGTERM. */
    Child.Exit stop() {
        assertRuns();
        child.process().destroy();
        return child.exit();
    }

    void assertRuns() {
        assertThat(child.process().isAlive()).as(child::output).isTrue();
    }

    @Override
    public void close() {
        child.process().destroyForcibly();
        child.close();
    }
}
