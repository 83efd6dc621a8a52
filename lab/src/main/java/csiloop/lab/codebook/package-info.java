/** The commands that list, inspect, design and export codebooks. */
@NullMarked
package csiloop.lab.codebook;

import org.jspecify.annotations.NullMarked;
