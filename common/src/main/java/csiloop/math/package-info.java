/** Complex matrices, keyed randomness and the float kernels. Every result has the same bits on every JVM. */
@NullMarked
package csiloop.math;

import org.jspecify.annotations.NullMarked;
