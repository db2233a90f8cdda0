/** Internal: a window's matrix and decomposition in, a support and its fit out. */
@NullMarked
package dev.gramsift.select;

import org.jspecify.annotations.NullMarked;
