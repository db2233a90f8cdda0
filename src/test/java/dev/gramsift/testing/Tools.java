package dev.gramsift.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Programs that tests drive, and that a developer may not have installed. */
public final class Tools {
    private Tools() {}

    /** Finds the first of these on the PATH. Where there is none, skips the test, or fails it under {@code CI=true}. */
    public static Path find(String... names) {
        Optional<Path> found = Stream.of(names)
                .flatMap(name -> Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                        .map(folder -> Path.of(folder).resolve(name)))
                .filter(Files::isExecutable)
                .findFirst();
        if (found.isEmpty() && "true".equals(System.getenv("CI"))) {
            throw new AssertionError(names[0] + " is not installed, and CI needs it");
        }
        Assumptions.assumeTrue(found.isPresent(), () -> names[0] + " is not installed");
        return found.orElseThrow();
    }
}
