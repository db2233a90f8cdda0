package dev.gramsift.kafka;

import dev.gramsift.format.MessageDecoder;
import dev.gramsift.stream.Meters;
import dev.gramsift.stream.Settings;
import io.micrometer.core.instrument.Counter;
import java.util.function.Supplier;

/**
 * What all tasks of a service share. Its parts are thread-safe.
 *
 * @param decoders makes one for each input partition
 */
record Job(
        Settings model,
        ServiceSettings service,
        Meters meters,
        Supplier<MessageDecoder> decoders,
        Events events,
        DeadLetters deadLetters,
        Counter tombstones,
        ServiceListener listener) {}
