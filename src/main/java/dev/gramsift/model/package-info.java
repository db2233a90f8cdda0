/** What goes into gramsift and what comes out: updates, selections and refusals. */
@NullMarked
package dev.gramsift.model;

import org.jspecify.annotations.NullMarked;
