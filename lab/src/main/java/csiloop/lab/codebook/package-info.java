/** The commands that list and inspect codebooks. */
@NullMarked
package csiloop.lab.codebook;

import org.jspecify.annotations.NullMarked;
