/** The device: a state machine that sees only its own observations, with no socket, thread or clock. */
@NullMarked
package csiloop.ue.device;

import org.jspecify.annotations.NullMarked;
