/** Many runs with shared seeds: the {@code sweep} command, and what {@code explain} builds on. */
@NullMarked
package csiloop.lab.sweep;

import org.jspecify.annotations.NullMarked;
