/** The UE process: the session with the BS, and the air between it and its devices. */
@NullMarked
package csiloop.ue.host;

import org.jspecify.annotations.NullMarked;
