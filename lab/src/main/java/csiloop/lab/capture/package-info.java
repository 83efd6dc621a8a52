/** Reads captures of sessions, to print them or to replay them. */
@NullMarked
package csiloop.lab.capture;

import org.jspecify.annotations.NullMarked;
