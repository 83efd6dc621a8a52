/** The cases for a BS. The tester plays its UE, makes up the reports, and judges the BS by what it then sends. */
@NullMarked
package csiloop.lab.conform.bs;

import org.jspecify.annotations.NullMarked;
