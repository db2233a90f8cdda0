package dev.gramsift.web;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.binder.jvm.ClassLoaderMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmInfoMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes the registry behind {@code /metrics}. */
public final class Prometheus {
    /** The libraries' times that are not in seconds, and the Kafka clients' series for each broker. */
    private static final Pattern UNWANTED =
            Pattern.compile("kafka\\..*\\.time\\.[nm]s.*|process\\.cpu\\.time|kafka\\.\\w+\\.node\\..*");

    /** Prometheus keeps the ending "count" for histograms, so these gauges become plurals. */
    private static final Pattern COUNT = Pattern.compile("(\\.connection|^system\\.cpu)\\.count$");

    private Prometheus() {}

    /** A new registry that has the JVM's and the process's meters. Close it to stop listening to the collector. */
    public static PrometheusMeterRegistry registry() {
        JvmGcMetrics collector = new JvmGcMetrics();
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT) {
            @Override
            public void close() {
                collector.close();
                super.close();
            }
        };
        registry.config()
                .meterFilter(
                        MeterFilter.deny(id -> UNWANTED.matcher(id.getName()).matches()))
                .meterFilter(new MeterFilter() {
                    @Override
                    public Meter.Id map(Meter.Id id) {
                        return id.withName(COUNT.matcher(id.getName()).replaceFirst("$1s"));
                    }
                });
        Stream.of(
                        collector,
                        new JvmInfoMetrics(),
                        new JvmMemoryMetrics(),
                        new JvmThreadMetrics(),
                        new ClassLoaderMetrics(),
                        new ProcessorMetrics(),
                        new FileDescriptorMetrics(),
                        new UptimeMetrics())
                .forEach(binder -> binder.bindTo(registry));
        return registry;
    }
}
