package dev.gramsift;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gramsift.testing.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the manual's commands and examples, and holds its links and options to the product. */
class DocsIT {
    private static final Path ROOT = Path.of("").toAbsolutePath();

    @TempDir
    Path folder;

    private static Map<Path, String> pages() throws IOException {
        Map<Path, String> pages = new TreeMap<>();
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            for (Path page : Stream.concat(Stream.of(ROOT.resolve("README.md")), docs)
                    .filter(file -> file.toString().endsWith(".md"))
                    .toList()) {
                pages.put(page, Files.readString(page));
            }
        }
        return pages;
    }

    private static List<String> matches(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static List<String> blocks(String language, String text) {
        return matches("(?ms)^```" + language + "\n(.*?)^```$", text);
    }

    /** Commands run beside links to the checkout, so that what they write stays out of it. */
    @TestFactory
    Stream<DynamicTest> shellBlocksSucceed() throws IOException {
        for (String entry : List.of("gramsift", "config", "helm", "src", "docs")) {
            Files.createSymbolicLink(folder.resolve(entry), ROOT.resolve(entry));
        }
        return pages().entrySet().stream()
                .flatMap(page -> blocks("sh", page.getValue()).stream()
                        .map(block -> DynamicTest.dynamicTest(
                                page.getKey().getFileName() + ": "
                                        + block.lines().findFirst().orElseThrow(),
                                () -> Child.run(Child.command("bash", "-e", "-o", "pipefail", "-c", block)
                                                .directory(folder.toFile()))
                                        .succeeded())));
    }

    @Test
    void theLibraryExamplePrintsWhatThePageShows() throws IOException {
        String page = Files.readString(ROOT.resolve("docs/library.md"));
        Path source = Files.writeString(folder.resolve("Example.java"), """
                import dev.gramsift.Gramsift;
                import dev.gramsift.model.*;
                import java.util.Random;
                import reactor.core.publisher.Flux;

                class Example {
                    public static void main(String[] args) {
                %s    }
                }
                """.formatted(
                        blocks("java", page).get(0)));
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        assertThat(Child.run(Child.command(java, "-cp", ROOT.resolve("target/lib/gramsift-cli.jar"), source))
                        .succeeded()
                        .out())
                .isEqualTo(blocks("text", page).get(0));
    }

    @Test
    void linksLeadSomewhere() throws IOException {
        pages().forEach((page, text) -> matches("]\\((?!https?:|#)([^)#]+)", text)
                .forEach(link -> assertThat(page.resolveSibling(link))
                        .as("a link in %s", page)
                        .exists()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"demo", "run", "select", "send", "watch", "broker"})
    void everyOptionIsInTheManual(String command) throws IOException {
        String help = Child.run(Child.command(ROOT.resolve("gramsift"), command, "--help"))
                .succeeded()
                .out();
        List<String> documented = matches("(--[a-z-]+)", String.join("\n", pages().values()));
        assertThat(matches("(?m)^ {2,6}(--[a-z-]+)", help))
                .contains("--config")
                .filteredOn(option -> !documented.contains(option))
                .isEmpty();
    }
}
