/** NR's Type II and enhanced Type II codebooks, which combine beams: their precoders, their bits and their search. */
@NullMarked
package csiloop.report.type2;

import org.jspecify.annotations.NullMarked;
