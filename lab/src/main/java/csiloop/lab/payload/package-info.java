/** Reads a report's bits, as a real stack logged them, with the layouts of {@code csiloop.report}. */
@NullMarked
package csiloop.lab.payload;

import org.jspecify.annotations.NullMarked;
