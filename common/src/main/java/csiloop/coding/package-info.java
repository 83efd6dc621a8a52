/** Bit strings, as a radio sends them. */
@NullMarked
package csiloop.coding;

import org.jspecify.annotations.NullMarked;
