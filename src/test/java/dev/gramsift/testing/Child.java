package dev.gramsift.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A child process whose output is kept. Closing it ends it, with whatever it started. */
public final class Child implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    private final Process process;
    private final Path out;
    private final Path err;

    /** How a child ended. */
    public record Exit(int status, String out, String err) {
        /** Fails the test unless the status is 0. */
        public Exit succeeded() {
            assertThat(status).as("exit status after:%n%s%n%s", out, err).isZero();
            return this;
        }
    }

    /** Starts the process with the given text as all of its standard input. */
    public Child(ProcessBuilder command, String input) {
        try {
            out = Files.createTempFile("gramsift", ".out");
            err = Files.createTempFile("gramsift", ".err");
            process = command.redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
            try (OutputStream in = process.getOutputStream()) {
                in.write(input.getBytes(StandardCharsets.UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Child(ProcessBuilder command) {
        this(command, "");
    }

    /** A command of these words, with none of the variables that would configure gramsift or its JVM. */
    public static ProcessBuilder command(Object... words) {
        ProcessBuilder command =
                new ProcessBuilder(Stream.of(words).map(Object::toString).toArray(String[]::new));
        command.environment().keySet().removeIf(name -> name.matches("GRAMSIFT_.*|JAVA_OPTS"));
        return command;
    }

    public static Exit run(ProcessBuilder command) {
        return run(command, "");
    }

    public static Exit run(ProcessBuilder command, String input) {
        try (Child child = new Child(command, input)) {
            return child.exit();
        }
    }

    public Process process() {
        return process;
    }

    /** Waits for the process to end. */
    public Exit exit() {
        await().atMost(PATIENCE).until(() -> !process.isAlive());
        return new Exit(process.exitValue(), read(out), read(err));
    }

    /** Waits until either output matches, and returns the pattern's first group. */
    public String awaitOutput(String regex) {
        Pattern pattern = Pattern.compile(regex);
        await().atMost(PATIENCE)
                .until(() -> !process.isAlive() || pattern.matcher(output()).find());
        Matcher match = pattern.matcher(output());
        assertThat(match.find()).as("%s in:%n%s", regex, output()).isTrue();
        return match.group(1);
    }

    public String output() {
        return read(out) + read(err);
    }

    @Override
    public void close() {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroy();
        process.onExit().completeOnTimeout(process, 1, TimeUnit.MINUTES).join();
        process.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
        out.toFile().delete();
        err.toFile().delete();
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
