package dev.gramsift;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Holds the code to the table of packages in the architecture page. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.gramsift");
    private static final Pattern ROW = Pattern.compile("^\\| `(\\w+)` \\|[^|]*\\|([^|]*)\\|$");
    private static final String[] NUMERICS = packages("linalg model moments greedy lpm select window");

    private static String[] packages(String names) {
        return Arrays.stream(names.strip().split("[ ,]+"))
                .map(name -> "dev.gramsift." + name + "..")
                .toArray(String[]::new);
    }

    @Test
    void packagesUseOnlyWhatThePageAllows() throws IOException {
        Map<String, String> allowed = Files.readAllLines(Path.of("docs/architecture.md")).stream()
                .map(ROW::matcher)
                .filter(Matcher::matches)
                .collect(Collectors.toMap(row -> row.group(1), row -> row.group(2)));
        assertThat(PRODUCT.getPackage("dev.gramsift").getSubpackages())
                .allMatch(each -> allowed.containsKey(each.getRelativeName()));
        allowed.forEach((name, uses) -> {
            String others = allowed.keySet().stream()
                    .filter(other -> !other.equals(name) && !uses.contains(other) && !uses.contains("all"))
                    .collect(Collectors.joining(" "));
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(name))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(others + " nothing"))
                    .check(PRODUCT);
        });
    }

    @Test
    void theNumericsKnowNothingOfTransportsOrClocks() {
        // These two time the kernels, which agree to the last bit, to see when the faster ones are warm.
        noClasses()
                .that()
                .resideInAnyPackage(NUMERICS)
                .and()
                .haveNameNotMatching(".*Kernel(Choice|Race).*")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("reactor..", "org.apache..", "com.fasterxml..", "io.micrometer..", "picocli..")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Instant.class, "now")
                .check(PRODUCT);
    }

    @Test
    void theOperatorsNeedNoOptionalDependency() {
        classes()
                .that()
                .resideInAnyPackage("dev.gramsift", "dev.gramsift.stream")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "",
                        "java..",
                        "dev.gramsift..",
                        "reactor.core..",
                        "org.reactivestreams",
                        "io.micrometer.core..",
                        "org.slf4j",
                        "org.jspecify..")
                .check(PRODUCT);
    }
}
