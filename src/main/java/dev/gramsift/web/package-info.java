/** Internal: the HTTP routes, the live page, and the same page as a report in one file. */
@NullMarked
package dev.gramsift.web;

import org.jspecify.annotations.NullMarked;
