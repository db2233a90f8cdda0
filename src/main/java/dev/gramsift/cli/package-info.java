/** Options, configuration and wiring. Internal. */
@NullMarked
package dev.gramsift.cli;

import org.jspecify.annotations.NullMarked;
