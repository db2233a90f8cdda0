package dev.gramsift.kafka;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** What the work on one partition has produced since its last checkpoint. It is committed whole or not at all. */
final class Output {
    private static final long FULL_BYTES = 4L << 20;

    private final List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    private final List<Consumer<ServiceListener>> news = new ArrayList<>();
    private long bytes;

    void send(ProducerRecord<byte[], byte[]> record) {
        records.add(record);
        bytes += Sizes.of(record.key(), record.value(), record.headers());
    }

    /** Adds something that must not be told, or counted, unless this is committed. */
    void afterCommit(Consumer<ServiceListener> item) {
        news.add(item);
    }

    void announce(ServiceListener listener) {
        news.forEach(item -> item.accept(listener));
    }

    List<ProducerRecord<byte[], byte[]>> records() {
        return records;
    }

    long bytes() {
        return bytes;
    }

    boolean isEmpty() {
        return records.isEmpty();
    }

    boolean isFull() {
        return bytes >= FULL_BYTES;
    }
}
