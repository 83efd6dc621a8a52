/** Envelopes over Netty TCP. Netty's thread only frames, parses and queues; a host's own thread does all the rest. */
@NullMarked
package csiloop.wire;

import org.jspecify.annotations.NullMarked;
