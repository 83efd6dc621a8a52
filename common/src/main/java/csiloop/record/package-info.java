/** What a run leaves behind: its counters, tables, summary and digest. */
@NullMarked
package csiloop.record;

import org.jspecify.annotations.NullMarked;
