package csiloop.lab.relay;

import csiloop.v1.Goodbye;
import csiloop.v1.RealTime;
import csiloop.v1.Uplink;
import csiloop.wire.Datagrams;
import csiloop.wire.Network;
import csiloop.wire.Peer;
import csiloop.wire.Secret;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The relay's two UDP sockets, which all sessions share. They are opened for the first session that has datagrams. */
final class DatagramPorts {
    private final Network network;
    private final InetSocketAddress own;
    private final InetSocketAddress bs;
    private @Nullable Datagrams fromUes;
    private @Nullable Datagrams toBs;

    DatagramPorts(Network network, InetSocketAddress own, InetSocketAddress bs) {
        this.network = network;
        this.own = own;
        this.bs = bs;
    }

    /** Opens the way for a session's datagrams, if it has any. They come to the relay's own port number. */
    Optional<Consumer<Uplink>> open(Peer ue, RealTime terms) throws SessionEnd {
        if (terms.getDatagramKey().isEmpty()) {
            return Optional.empty();
        }
        try {
            fromUes = fromUes == null ? network.receiveDatagrams(own) : fromUes;
            toBs = toBs == null ? network.sendDatagrams(bs) : toBs;
        } catch (IOException e) {
            throw new SessionEnd(Goodbye.Reason.REASON_FAILED, "the relay cannot carry datagrams: " + e.getMessage());
        }
        fromUes.accept(ue, terms);
        Datagrams onward = toBs;
        Secret key = new Secret(terms.getDatagramKey());
        return Optional.of(uplink -> onward.send(terms.getSessionId(), key, uplink));
    }

    void forget(RealTime terms) {
        if (fromUes != null) {
            fromUes.forget(terms);
        }
    }
}
