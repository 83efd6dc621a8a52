/** What every conformance case stands on: connections to the node under test, set-ups and failures. */
@NullMarked
package csiloop.lab.conform.rig;

import org.jspecify.annotations.NullMarked;
