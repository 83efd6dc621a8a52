/** The BS process: sessions, pacing and results around its cells. */
@NullMarked
package csiloop.bs.host;

import org.jspecify.annotations.NullMarked;
