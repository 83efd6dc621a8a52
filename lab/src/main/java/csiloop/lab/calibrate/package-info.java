/** Fits the error model to the bit-true link, and checks it on other channels. */
@NullMarked
package csiloop.lab.calibrate;

import org.jspecify.annotations.NullMarked;
