/** What every part agrees on about the radio: the frequency grid, the antennas and the shape of a channel. */
@NullMarked
package csiloop.radio;

import org.jspecify.annotations.NullMarked;
