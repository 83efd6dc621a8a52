/** What a learned codebook or predictor asks of the user's program. */
@NullMarked
package csiloop.program;

import org.jspecify.annotations.NullMarked;
