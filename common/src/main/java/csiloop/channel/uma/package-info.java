/** The urban-macro model of 3GPP TR 38.901, version 16.1. */
@NullMarked
package csiloop.channel.uma;

import org.jspecify.annotations.NullMarked;
