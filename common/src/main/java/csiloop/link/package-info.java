/** The receiver, and the error model that turns its SINRs into decoded or failed blocks. */
@NullMarked
package csiloop.link;

import org.jspecify.annotations.NullMarked;
