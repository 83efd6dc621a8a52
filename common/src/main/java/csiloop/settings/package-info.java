/** Reads settings with their units and source lines, and finds the kinds that they name. */
@NullMarked
package csiloop.settings;

import org.jspecify.annotations.NullMarked;
