/** Files and messages to updates, and selections to events: CSV, JSON and Avro. Internal. */
@NullMarked
package dev.gramsift.format;

import org.jspecify.annotations.NullMarked;
