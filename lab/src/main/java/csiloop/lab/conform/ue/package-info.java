/** The protocol and known-answer cases for a UE. The tester plays its BS. */
@NullMarked
package csiloop.lab.conform.ue;

import org.jspecify.annotations.NullMarked;
