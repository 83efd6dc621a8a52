/** Planted faults. Each is a relay that edits what one of our own nodes reads or writes, so the nodes hold no trace of them. */
@NullMarked
package csiloop.lab.conform.fault;

import org.jspecify.annotations.NullMarked;
