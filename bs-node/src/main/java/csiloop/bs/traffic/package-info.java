/** What each UE has waiting at its cell. */
@NullMarked
package csiloop.bs.traffic;

import org.jspecify.annotations.NullMarked;
