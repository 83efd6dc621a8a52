/** Streams through a real stack's log, and decodes and checks its reports in bounded memory. */
@NullMarked
package csiloop.lab.inspect;

import org.jspecify.annotations.NullMarked;
