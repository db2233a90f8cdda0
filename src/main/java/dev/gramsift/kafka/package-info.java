/** The service: consumes, keeps its state and publishes in Kafka transactions. Internal. */
@NullMarked
package dev.gramsift.kafka;

import org.jspecify.annotations.NullMarked;
