/** Seeded numerical searches for codebooks. Matrices here have orthonormal columns, not power 1. */
@NullMarked
package csiloop.codebook.design;

import org.jspecify.annotations.NullMarked;
