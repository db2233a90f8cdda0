/** Greedy conditioning from one eigendecomposition. Internal. */
@NullMarked
package dev.gramsift.greedy;

import org.jspecify.annotations.NullMarked;
