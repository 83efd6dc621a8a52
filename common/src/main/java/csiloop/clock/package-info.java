/** Wall time: ticks on absolute deadlines, and the offset between two hosts' clocks. */
@NullMarked
package csiloop.clock;

import org.jspecify.annotations.NullMarked;
