/** Channel models. A channel is a pure function of seed, drop, link, time and frequency, with unit mean power. */
@NullMarked
package csiloop.channel;

import org.jspecify.annotations.NullMarked;
