/** The {@code relay} command, which impairs the reports between any UE host and any BS. */
@NullMarked
package csiloop.lab.relay;

import org.jspecify.annotations.NullMarked;
