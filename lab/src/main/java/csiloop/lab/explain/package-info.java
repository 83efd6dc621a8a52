/** The {@code explain} command: which part of the feedback costs how much throughput. */
@NullMarked
package csiloop.lab.explain;

import org.jspecify.annotations.NullMarked;
