/** What marks the edge of the plug-in API. */
@NullMarked
package csiloop.api;

import org.jspecify.annotations.NullMarked;
