/** Mergeable weight, mean and scatter over named columns. Internal. */
@NullMarked
package dev.gramsift.moments;

import org.jspecify.annotations.NullMarked;
