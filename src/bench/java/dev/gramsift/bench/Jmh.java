package dev.gramsift.bench;

import java.util.Map;
import java.util.regex.Pattern;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one JMH benchmark at a time, so that each is measured right beside its baseline. */
final class Jmh {
    private Jmh() {}

    /** The median time of one operation, and the bytes that it allocates on all threads. */
    record Score(double millis, double bytes) {}

    static Score run(Class<? extends Timed> type, String method) {
        return run(type, method, Map.of());
    }

    static Score run(Class<? extends Timed> type, String method, Map<String, ?> parameters) {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(type.getName() + "." + method) + "$")
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach((name, value) -> options.param(name, value.toString()));
        try {
            RunResult result = new Runner(options.build()).runSingle();
            return new Score(
                    result.getPrimaryResult().getStatistics().getPercentile(50),
                    result.getSecondaryResults().get("gc.alloc.rate.norm").getScore());
        } catch (RunnerException e) {
            throw new IllegalStateException(type.getSimpleName() + "." + method + " failed", e);
        }
    }
}
