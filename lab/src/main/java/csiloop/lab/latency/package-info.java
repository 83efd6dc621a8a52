/** The {@code latency} command. */
@NullMarked
package csiloop.lab.latency;

import org.jspecify.annotations.NullMarked;
