package csiloop.lab.conform.rig;

import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.function.Supplier;

/** Starts the node under test for one session. */
@FunctionalInterface
public interface Launcher {
    /** For a node that its user starts. */
    Launcher NONE = address -> new Node(address, () -> {});

    /**
     * A node that has been started.
     *
     * @param address where a BS listens, or where a UE connects
     * @param stop ends it, and returns when it has
     * @param exit how it ended, once it has failed
     * @param output the last that it wrote
     */
    record Node(InetSocketAddress address, Runnable stop, Supplier<Optional<String>> exit, Supplier<String> output) {
        /** One that is no process of the tester's, so that neither its end nor its output can be seen. */
        public Node(InetSocketAddress address, Runnable stop) {
            this(address, stop, Optional::empty, () -> "");
        }
    }

    /** The address is where a UE must connect, or where a BS should listen. There, port 0 leaves the choice to it. */
    Node start(InetSocketAddress address);
}
