/** Precoders that the user's program compresses, inside NR's report. */
@NullMarked
package csiloop.report.learned;

import org.jspecify.annotations.NullMarked;
