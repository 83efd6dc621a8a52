/** How a UE foresees its channel, so that a report suits the time at which it is used. */
@NullMarked
package csiloop.prediction;

import org.jspecify.annotations.NullMarked;
