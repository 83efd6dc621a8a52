/** Link adaptation by an agent in another process, as episodes of reinforcement learning. */
@NullMarked
package csiloop.lab.gym;

import org.jspecify.annotations.NullMarked;
