/** Wall time: ticks on absolute deadlines, time stamps, and the threads that share the work. */
@NullMarked
package csiloop.clock;

import org.jspecify.annotations.NullMarked;
