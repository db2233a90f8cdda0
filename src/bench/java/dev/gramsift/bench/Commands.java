package dev.gramsift.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gramsift.testing.Child;
import dev.gramsift.testing.Shared;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Whole runs of {@code ./gramsift select}, from the start of the launcher to its exit. */
public final class Commands {
    private static final Pattern HEAVY_LIBRARIES =
            Pattern.compile(" (org\\.apache\\.kafka|kafka|io\\.netty|org\\.bytedeco)\\.");
    private static final Pattern PEAK_MEMORY = Pattern.compile("VmHWM:\\s*(\\d+) kB");
    private static final int BLOCK_ROWS = 10_000;

    private Commands() {}

    /** Peak resident memory is zero where there is no /proc. */
    private record Run(double millis, double megabytes) {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Path scratch = Files.createTempFile("gramsift-bench", ".csv");
        try {
            smallFile(scratch);
            wideFile();
            longFile(scratch);
            allCores(scratch);
        } finally {
            Files.delete(scratch);
        }
    }

    private static void smallFile(Path log) throws IOException, InterruptedException {
        Path file = Shared.data("diabetes.csv");
        select("-Xlog:class+load:file=" + log + "::filecount=0", file, "-k 5");
        List<String> loaded = Files.readAllLines(log);
        long heavy = loaded.stream().filter(HEAVY_LIBRARIES.asPredicate()).count();
        long shared = loaded.stream()
                .filter(line -> line.contains("shared objects file"))
                .count();
        Report.check(
                "`select`, diabetes",
                "%s; %d%% of classes shared"
                        .formatted(Report.millis(median(9, "", file, "-k 5").millis()), 100 * shared / loaded.size()),
                "",
                "no class of Kafka, Netty or OpenBLAS",
                heavy == 0);
    }

    private static void wideFile() throws InterruptedException {
        Path file = Shared.data("riboflavin.csv.gz");
        double reading = median(7, "-Xmx256m", file, "-k 1 --search greedy --features AADK_at")
                .millis();
        for (String search : List.of("greedy", "refine")) {
            double selecting =
                    median(7, "-Xmx256m", file, "-k 10 --search " + search).millis();
            Report.slowDown(
                    "`%s`, riboflavin, 256 MB heap".formatted(search),
                    selecting,
                    "reading it for one feature",
                    reading,
                    2);
        }
    }

    private static void longFile(Path file) throws IOException, InterruptedException {
        String options = "-k 5 --window 20000 --slide 2000";
        write(file, 30, 20);
        Run shorter = median(3, "-Xms64m -Xmx64m", file, options);
        write(file, 30, 200);
        Run longer = median(3, "-Xms64m -Xmx64m", file, options);
        Report.slowDown("2,000,000 rows of 31 numbers", longer.millis(), "200,000 rows", shorter.millis(), 11);
        Report.check(
                "their peak memory, 64 MB heap",
                Report.number(longer.megabytes()) + " MB",
                "200,000 rows: " + Report.number(shorter.megabytes()) + " MB",
                "within 20%",
                shorter.megabytes() > 0 && longer.megabytes() <= 1.2 * shorter.megabytes());
    }

    private static void allCores(Path file) throws IOException, InterruptedException {
        String options = "-k 10 --window 2000 --slide 40";
        write(file, 100, 4);
        // With one processor the JVM would choose another collector.
        double one =
                select("-XX:+UseG1GC -XX:ActiveProcessorCount=1", file, options).millis();
        double all = select("-XX:+UseG1GC", file, options).millis();
        Report.figure(
                "951 windows, `refine`, n = 100",
                "%s on %d threads, %s on one"
                        .formatted(Report.millis(all), Runtime.getRuntime().availableProcessors(), Report.millis(one)));
    }

    private static void write(Path file, int n, int blocks) throws IOException {
        Workload workload = Workload.generate(n, BLOCK_ROWS);
        String block = Arrays.stream(workload.rows())
                .map(row -> Arrays.stream(row)
                        .mapToObj(x -> Double.toString(Math.rint(1e4 * x) / 1e4))
                        .collect(Collectors.joining(",", "", "\n")))
                .collect(Collectors.joining());
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write(String.join(",", workload.names()) + "\n");
            for (int b = 0; b < blocks; b++) {
                out.write(block);
            }
        }
    }

    private static Run median(int runs, String jvmOptions, Path file, String options) throws InterruptedException {
        List<Run> all = new ArrayList<>();
        for (int i = 0; i < runs; i++) {
            all.add(select(jvmOptions, file, options));
        }
        all.sort(Comparator.comparingDouble(Run::millis));
        return all.get(runs / 2);
    }

    private static Run select(String jvmOptions, Path file, String options) throws InterruptedException {
        List<Object> words = new ArrayList<>(List.of("./gramsift", "select", file, "--target", "y", "--json"));
        words.addAll(List.of(options.split(" ", -1)));
        ProcessBuilder command = Child.command(words.toArray());
        command.environment().put("JAVA_OPTS", jvmOptions);
        long start = System.nanoTime();
        try (Child child = new Child(command)) {
            double megabytes = 0;
            while (!child.process().waitFor(50, TimeUnit.MILLISECONDS)) {
                megabytes = Math.max(megabytes, peakMegabytes(child.process()));
            }
            double millis = (System.nanoTime() - start) / 1e6;
            assertThat(child.exit().succeeded().out()).contains("\"status\":\"ok\"");
            return new Run(millis, megabytes);
        }
    }

    private static double peakMegabytes(Process process) {
        try {
            Matcher peak = PEAK_MEMORY.matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
            return peak.find() ? Long.parseLong(peak.group(1)) / 1024.0 : 0;
        } catch (IOException ended) {
            return 0;
        }
    }
}
