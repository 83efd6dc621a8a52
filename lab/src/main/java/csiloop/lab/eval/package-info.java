/** Reference answers, in double precision, for people who build their own node. */
@NullMarked
package csiloop.lab.eval;

import org.jspecify.annotations.NullMarked;
