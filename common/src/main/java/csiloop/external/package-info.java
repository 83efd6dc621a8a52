/** The user's program behind {@code feedback.mode: external}, and the pipe to it. Only hosts use this package. */
@NullMarked
package csiloop.external;

import org.jspecify.annotations.NullMarked;
