package dev.gramsift.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.io.TempDir;

/** What a program that embeds the library gets, in JVMs of its own: with and without the module and OpenBLAS. */
class EmbeddingIT {
    private static final String ADVICE = "--add-modules jdk.incubator.vector";

    @TempDir
    Path directory;

    /** Prints which kernels ran, a digest of every bit of a decomposition, and its residual. */
    static final class Program {
        public static void main(String[] args) {
            int n = Integer.parseInt(args[0]);
            System.out.println("vector " + Kernels.awaitVectorKernels());
            double[] triangle = new double[n * (n + 1) / 2];
            Kernels.addScatter(Matrices.gaussian(n, n, new Random(1)), n, n, triangle);
            var matrix = SymmetricMatrix.Dense.ofTriangle(n, triangle);
            Spectrum spectrum = Decomposition.of(matrix);
            System.out.println("accurate " + (new TrackedSpectrum(spectrum).residual(matrix) < 1e-13));
            System.out.println("bits " + Arrays.deepHashCode(spectrum.vectors()));
        }
    }

    @Test
    void withoutTheModuleThereIsOneLogLineAndTheSameBits() throws Exception {
        List<String> plain = run(150);
        List<String> vector = run(150, "--add-modules=jdk.incubator.vector");

        assertThat(plain)
                .contains("vector false", "accurate true")
                .filteredOn(line -> line.contains(ADVICE))
                .hasSize(1);
        assertThat(vector).contains("vector true").noneMatch(line -> line.contains(ADVICE));
        assertThat(vector).last().asString().startsWith("bits ").isEqualTo(plain.get(plain.size() - 1));
        assertThat(plain).noneMatch(line -> line.contains("OpenBLAS"));
    }

    @Test
    void withoutOpenBlasALargeMatrixIsDecomposedInJava() throws Exception {
        assertThat(run(1000))
                .contains("accurate true")
                .filteredOn(line -> line.contains("OpenBLAS did not load"))
                .hasSize(1);
    }

    @Test
    @EnabledOnOs(architectures = {"amd64", "x86_64"})
    void narrowVectorsGiveTheSameBitsAndAProcessorWithoutFmaStillWorks() throws Exception {
        List<String> narrow = run(150, "--add-modules=jdk.incubator.vector", "-XX:UseAVX=2");

        assertThat(narrow).contains("vector true").last().isIn(run(150));
        assertThat(run(150, "--add-modules=jdk.incubator.vector", "-XX:-UseFMA"))
                .contains("vector false", "accurate true");
    }

    private List<String> run(int n, String... options) throws Exception {
        String withoutOpenBlas = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getProperty("java.class.path"))
                .filter(entry -> !entry.contains("bytedeco"))
                .collect(Collectors.joining(File.pathSeparator));
        Path logging = Files.writeString(directory.resolve("logback.xml"), """
                <configuration>
                  <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
                    <encoder><pattern>%msg%n</pattern></encoder>
                  </appender>
                  <root level="INFO"><appender-ref ref="out"/></root>
                </configuration>
                """);
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(List.of(options));
        command.addAll(List.of(
                "-Dlogback.configurationFile=" + logging, "-cp", withoutOpenBlas, Program.class.getName(), "" + n));
        Path output = directory.resolve("output");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.destroyForcibly();
        }
        assertThat(process.exitValue()).as(Files.readString(output)).isZero();
        return Files.readAllLines(output);
    }
}
