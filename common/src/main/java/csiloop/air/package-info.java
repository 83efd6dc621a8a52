/** The truth: the real channels, which blocks decode on them, and what befalls a report on its way. */
@NullMarked
package csiloop.air;

import org.jspecify.annotations.NullMarked;
