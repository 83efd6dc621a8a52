/**
 * Curves, bars and maps as SVG, and their numbers as CSV. The SVG is written here because the Java chart libraries lay
 * out text through AWT, which needs fonts on the machine and makes the file depend on which they are.
 */
@NullMarked
package csiloop.lab.plot;

import org.jspecify.annotations.NullMarked;
