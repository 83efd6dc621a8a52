/** Numeric arrays in the file formats of other tools. */
@NullMarked
package csiloop.arrays;

import org.jspecify.annotations.NullMarked;
