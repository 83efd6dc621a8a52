/** What the commands of all three programs share: exit statuses, options, progress and stopping. */
@NullMarked
package csiloop.cli;

import org.jspecify.annotations.NullMarked;
