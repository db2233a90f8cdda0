package dev.gramsift.testing;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Assumptions;

/** The public data and expected results that lie beside the checkout. */
public final class Shared {
    private static final Path ROOT = Path.of("..", "shared").toAbsolutePath().normalize();

    private Shared() {}

    /** Skips the calling test where the folder is absent, or fails it under {@code CI=true}. */
    public static Path path(String relative) {
        if (!Files.isDirectory(ROOT) && "true".equals(System.getenv("CI"))) {
            throw new AssertionError(ROOT + " is absent, and CI needs it");
        }
        Assumptions.assumeTrue(Files.isDirectory(ROOT), () -> ROOT + " is absent");
        return ROOT.resolve(relative);
    }

    public static Path data(String file) {
        return path("data/" + file);
    }

    /** Reads a table without quotes, header included, apart from the product's own reader. */
    public static List<String[]> cells(Path file) {
        try (InputStream raw = Files.newInputStream(file);
                InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> line.split(",", -1))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
