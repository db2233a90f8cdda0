package dev.gramsift.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Programs that tests drive. Where one is not installed, the test is skipped, or fails under {@code CI=true}. */
public final class Tools {
    private Tools() {}

    /** The first of these that is on the PATH. */
    public static Path find(String... names) {
        return first(names[0], Stream.of(names).flatMap(Tools::onPath));
    }

    /** A Python that has this module. Debian's packages serve its own Python only, which the PATH may hide. */
    public static Path pythonWith(String module) {
        return first(
                "Python with " + module,
                Stream.concat(Stream.of(Path.of("/usr/bin/python3")), onPath("python3"))
                        .filter(Files::isExecutable)
                        .filter(python -> Child.run(Child.command(python, "-c", "import " + module))
                                        .status()
                                == 0));
    }

    private static Stream<Path> onPath(String name) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder).resolve(name))
                .filter(Files::isExecutable);
    }

    private static Path first(String name, Stream<Path> candidates) {
        Optional<Path> found = candidates.findFirst();
        if (found.isEmpty() && "true".equals(System.getenv("CI"))) {
            throw new AssertionError(name + " is not installed, and CI needs it");
        }
        Assumptions.assumeTrue(found.isPresent(), () -> name + " is not installed");
        return found.orElseThrow();
    }
}
