/** The Reactor operators: start from {@link dev.gramsift.Gramsift}. */
@NullMarked
package dev.gramsift;

import org.jspecify.annotations.NullMarked;
