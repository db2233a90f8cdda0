/** Internal: options, configuration and wiring. */
@NullMarked
package dev.gramsift.cli;

import org.jspecify.annotations.NullMarked;
