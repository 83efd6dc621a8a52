/** CSI reports: how a UE chooses them, how they are laid out in bits, and what a BS makes of them. */
@NullMarked
package csiloop.report;

import org.jspecify.annotations.NullMarked;
