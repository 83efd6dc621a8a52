/** The cell: a state machine that knows only what was fed back, with no socket, thread or clock. */
@NullMarked
package csiloop.bs.cell;

import org.jspecify.annotations.NullMarked;
