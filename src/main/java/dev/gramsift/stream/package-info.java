/** Internal: the steps that the Reactor operators and the Kafka service share, and their meters. */
@NullMarked
package dev.gramsift.stream;

import org.jspecify.annotations.NullMarked;
