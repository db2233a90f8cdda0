/** Panes, watermarks, closing, and the tracked decomposition of each key. Internal. */
@NullMarked
package dev.gramsift.window;

import org.jspecify.annotations.NullMarked;
