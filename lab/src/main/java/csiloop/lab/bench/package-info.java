/** Measures the speed and the memory of whole runs, from outside their processes. */
@NullMarked
package csiloop.lab.bench;

import org.jspecify.annotations.NullMarked;
