/** Internal: panes, watermarks, closing, and the tracked decomposition of each key. */
@NullMarked
package dev.gramsift.window;

import org.jspecify.annotations.NullMarked;
