/** The commands that meet real stacks: {@code unpack}, {@code inspect} and {@code import}. */
@NullMarked
package csiloop.lab.stack;

import org.jspecify.annotations.NullMarked;
