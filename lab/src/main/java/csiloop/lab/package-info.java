/** The {@code csiloop} command. */
@NullMarked
package csiloop.lab;

import org.jspecify.annotations.NullMarked;
