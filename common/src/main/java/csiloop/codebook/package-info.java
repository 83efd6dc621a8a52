/** Codebooks: sets of precoders W, ports x rank, with W^H W = I / rank. */
@NullMarked
package csiloop.codebook;

import org.jspecify.annotations.NullMarked;
