/** Internal: mergeable weight, mean and scatter over named columns. */
@NullMarked
package dev.gramsift.moments;

import org.jspecify.annotations.NullMarked;
