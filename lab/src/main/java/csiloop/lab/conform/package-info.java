/** The {@code conform} command: it tests a UE or a BS as a black box on a socket. */
@NullMarked
package csiloop.lab.conform;

import org.jspecify.annotations.NullMarked;
