package dev.gramsift.kafka;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** The records of one partition that have been fetched and not yet taken. The polling thread adds; a worker takes. */
final class Backlog {
    private final Deque<ConsumerRecord<byte[], byte[]>> records = new ArrayDeque<>();
    private long bytes;
    private long fetchedTo;

    Backlog(long offset) {
        this.fetchedTo = offset;
    }

    synchronized void add(List<ConsumerRecord<byte[], byte[]>> fetched) {
        for (ConsumerRecord<byte[], byte[]> record : fetched) {
            records.add(record);
            bytes += Sizes.of(record);
            fetchedTo = record.offset() + 1;
        }
    }

    /** Notes that the consumer has moved over offsets without a record for us, such as transaction markers. */
    synchronized void skipTo(long offset) {
        fetchedTo = Math.max(fetchedTo, offset);
    }

    synchronized @Nullable ConsumerRecord<byte[], byte[]> peek() {
        return records.peek();
    }

    synchronized ConsumerRecord<byte[], byte[]> take() {
        ConsumerRecord<byte[], byte[]> record = records.remove();
        bytes -= Sizes.of(record);
        return record;
    }

    /** Everything before this offset has been taken. */
    synchronized long offset() {
        return records.isEmpty() ? fetchedTo : records.element().offset();
    }

    synchronized long fetchedTo() {
        return fetchedTo;
    }

    synchronized long bytes() {
        return bytes;
    }

    synchronized boolean isEmpty() {
        return records.isEmpty();
    }
}
