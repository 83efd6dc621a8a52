/** Starts the nodes of a run, and sees them to their end. */
@NullMarked
package csiloop.lab.run;

import org.jspecify.annotations.NullMarked;
