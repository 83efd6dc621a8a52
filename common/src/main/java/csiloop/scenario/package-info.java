/** A scenario, read and checked: everything that decides the result of a run. */
@NullMarked
package csiloop.scenario;

import org.jspecify.annotations.NullMarked;
