/** Matrix kernels, the symmetric eigendecomposition and its rank-one update. Internal. */
@NullMarked
package dev.gramsift.linalg;

import org.jspecify.annotations.NullMarked;
