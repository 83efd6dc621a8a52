package csiloop.lab.relay;

import com.google.protobuf.ByteString;
import csiloop.settings.IdRanges;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import csiloop.settings.Settings;
import csiloop.v1.Challenge;
import csiloop.v1.Configuration;
import csiloop.v1.Envelope;
import csiloop.v1.Goodbye;
import csiloop.v1.Hello;
import csiloop.v1.Proof;
import csiloop.v1.RealTime;
import csiloop.v1.UeConfiguration;
import csiloop.wire.Access;
import csiloop.wire.Addresses;
import csiloop.wire.Echo;
import csiloop.wire.Event;
import csiloop.wire.Network;
import csiloop.wire.Peer;
import csiloop.wire.Protocol;
import csiloop.wire.Secret;
import csiloop.wire.SessionEnd;
import csiloop.wire.Tls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Joins each UE host to the BS, over a connection of its own. One thread runs it, and any may stop it. */
final class RelayHost implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger("relay");
    private static final Duration HELLO_TIME = Duration.ofSeconds(10);
    private static final Duration RETRY = Duration.ofMillis(200);

    /**
     * What the relay was asked for.
     *
     * @param bsTls for the connections to the BS
     * @param patience how long to try to reach the BS for a UE host
     * @param again whether to go on after a run has ended
     */
    record Request(InetSocketAddress bs, Optional<Tls> bsTls, Duration patience, boolean again, Settings settings) {}

    /** A UE host that has said Hello. It fills up as the session goes on. */
    private static final class Caller {
        final Peer ue;
        final Hello hello;
        final long sinceNs = System.nanoTime();

        /** Until it has answered the Challenge. */
        @Nullable
        ByteString nonce;

        @Nullable
        Peer bs;

        @Nullable
        RelayedSession session;

        RealTime realTime = RealTime.getDefaultInstance();
        boolean saidGoodbye;

        Caller(Peer ue, Hello hello) {
            this.ue = ue;
            this.hello = hello;
        }
    }

    private final Request request;
    private final Access access;
    private final Network network = new Network();
    private final Echo echo;
    private final InetSocketAddress address;
    private final DatagramPorts datagrams;

    /** By either of their connections. */
    private final Map<Peer, Caller> callers = new LinkedHashMap<>();

    private final Queue<Caller> awaitingBs = new ArrayDeque<>();
    private @Nullable InputException refusal;
    private boolean complete;
    private long nextAttemptNs = System.nanoTime();
    private int sessions;

    /** It listens at once, and accepts connections in {@link #run}. */
    RelayHost(InetSocketAddress listen, Request request, Access access) {
        this.request = request;
        this.access = access;
        echo = new Echo(request.bs);
        network.relay();
        network.guard(HELLO_TIME);
        network.serve(echo);
        access.tls().ifPresent(network::secure);
        request.bsTls.ifPresent(network::secure);
        try {
            address = network.listen(access.allowed(listen));
        } catch (InputException e) {
            network.close();
            throw e;
        }
        datagrams = new DatagramPorts(network, address, request.bs);
    }

    InetSocketAddress address() {
        return address;
    }

    void capture(Path file) {
        network.capture(file);
    }

    /** Returns whether a run has completed. It throws if the settings do not suit the BS. */
    boolean run(RelayRecord record) throws IOException {
        SessionEnd end = new SessionEnd(Goodbye.Reason.REASON_FAILED, "the relay has failed");
        try {
            while (request.again
                    || (!complete && refusal == null)
                    || callers.values().stream().anyMatch(caller -> caller.bs != null)) {
                Event event = network.next(RETRY).orElse(null);
                if (event instanceof Event.Stop) {
                    end = new SessionEnd(Goodbye.Reason.REASON_INTERRUPTED, "the relay was told to stop");
                    return complete && callers.isEmpty();
                }
                handle(event, record);
                connect();
            }
            end = new SessionEnd(Goodbye.Reason.REASON_INTERRUPTED, "the relay has ended");
        } finally {
            for (Caller caller : List.copyOf(callers.values())) {
                drop(caller, end);
            }
        }
        if (refusal != null && !complete) {
            throw refusal;
        }
        return true;
    }

    void stop() {
        network.stop();
    }

    @Override
    public void close() {
        network.close();
    }

    private void handle(@Nullable Event event, RelayRecord record) throws IOException {
        if (event instanceof Event.Received received && !received.peer().isClosing()) {
            Caller caller = callers.get(received.peer());
            if (caller != null && received.envelope().hasGoodbye()) {
                caller.saidGoodbye = true;
            }
            try {
                if (caller == null) {
                    greet(received.peer(), received.envelope());
                } else if (received.peer().equals(caller.ue)) {
                    fromUe(caller, received.envelope());
                } else {
                    fromBs(caller, received.peer(), received.envelope(), record);
                }
            } catch (SessionEnd fault) {
                LOG.warn(
                        "ended the session of {}: {}",
                        (caller == null ? received.peer() : caller.ue).address(),
                        fault.describe());
                received.peer().close(fault.toGoodbye());
                if (caller != null) {
                    drop(caller, fault);
                }
            }
        } else if (event instanceof Event.Datagram datagram) {
            Caller caller = callers.get(datagram.peer());
            if (caller != null && caller.session != null) {
                caller.session.datagram(datagram.uplink());
            }
        } else if (event instanceof Event.Closed closed) {
            closed(closed.peer(), closed.why());
        }
    }

    private void greet(Peer ue, Envelope envelope) throws SessionEnd {
        if (Protocol.isFiller(envelope)) {
            return;
        }
        SessionEnd.require(envelope.hasHello(), () -> "the first message to a relay must be a Hello");
        if (envelope.getHello().getRelayed()) {
            throw SessionEnd.unsupported("a session can pass only one relay; give that one all the impairments");
        }
        Caller caller = new Caller(ue, envelope.getHello());
        callers.put(ue, caller);
        if (access.token().isPresent()) {
            caller.nonce = Secret.fresh();
            ue.expectWithin(HELLO_TIME, "Proof of the token");
            ue.send(Envelope.newBuilder().setChallenge(Challenge.newBuilder().setNonce(caller.nonce)));
        } else {
            admit(caller);
        }
    }

    private void admit(Caller caller) {
        caller.nonce = null;
        caller.ue.trust();
        awaitingBs.add(caller);
    }

    /** The BS may start after the UE hosts, which then wait for their Configuration. */
    private void connect() throws IOException {
        while (!awaitingBs.isEmpty() && System.nanoTime() - nextAttemptNs >= 0) {
            Caller caller = awaitingBs.element();
            try {
                Peer bs = network.connect(request.bs);
                awaitingBs.remove();
                caller.bs = bs;
                callers.put(bs, caller);
                bs.send(Envelope.newBuilder().setHello(caller.hello.toBuilder().setRelayed(true)));
            } catch (IOException e) {
                nextAttemptNs = System.nanoTime() + RETRY.toNanos();
                if (System.nanoTime() - caller.sinceNs >= request.patience.toNanos()) {
                    String problem =
                            "the relay finds no BS at " + Addresses.format(request.bs) + " (" + e.getMessage() + ")";
                    LOG.warn("{}", problem);
                    drop(caller, new SessionEnd(Goodbye.Reason.REASON_PEER_LOST, problem));
                }
            }
        }
    }

    private void fromUe(Caller caller, Envelope envelope) throws SessionEnd, IOException {
        Peer bs = caller.bs;
        if (bs != null) {
            Envelope.Builder onward = envelope.toBuilder();
            if (envelope.hasUplink() && caller.session != null) {
                try {
                    onward.setUplink(caller.session.carry(envelope.getUplink()));
                } catch (RuntimeException unreadable) {
                    throw SessionEnd.failed(unreadable);
                }
            }
            network.sendBatched(bs, onward);
        } else if (envelope.hasGoodbye()) {
            throw SessionEnd.of(envelope.getGoodbye());
        } else if (!Protocol.isFiller(envelope)) {
            ByteString nonce = caller.nonce;
            if (nonce == null) {
                throw new SessionEnd(
                        Goodbye.Reason.REASON_PROTOCOL_ERROR, "unexpected " + Names.of(envelope.getMessageCase()));
            } else if (!access.token()
                    .orElseThrow()
                    .verifies(nonce, envelope.getProof().getTag())) {
                throw new SessionEnd(Goodbye.Reason.REASON_UNAUTHORIZED, "the token is missing or wrong");
            }
            admit(caller);
        }
    }

    private void fromBs(Caller caller, Peer bs, Envelope envelope, RelayRecord record) throws SessionEnd {
        Envelope.Builder onward = envelope.toBuilder();
        if (envelope.hasChallenge() && access.token().isPresent()) {
            ByteString tag = access.token().get().sign(envelope.getChallenge().getNonce());
            bs.send(Envelope.newBuilder().setProof(Proof.newBuilder().setTag(tag)));
            return;
        } else if (envelope.hasConfiguration() && caller.session == null) {
            onward.setConfiguration(configure(caller, envelope.getConfiguration(), record));
        } else if (envelope.hasDownlink() && caller.session != null) {
            caller.session.follow(envelope.getDownlink());
        } else if (envelope.hasGoodbye()) {
            complete |= envelope.getGoodbye().getReason() == Goodbye.Reason.REASON_COMPLETE;
            LOG.info(
                    "the BS ended the session of {}: {}",
                    caller.ue.address(),
                    SessionEnd.of(envelope.getGoodbye()).describe());
        }
        network.sendBatched(caller.ue, onward);
    }

    /** Returns what the UE host is told. */
    private Configuration configure(Caller caller, Configuration told, RelayRecord record) throws SessionEnd {
        RelaySettings settings;
        try {
            settings = RelaySettings.of(request.settings, told);
        } catch (InputException e) {
            refusal = e;
            throw SessionEnd.unsupported(SessionEnd.printable("the relay's " + e.getMessage()));
        } catch (RuntimeException unreadable) {
            throw SessionEnd.failed(unreadable);
        }
        caller.realTime = told.getSession().getRealTime();
        if (!caller.realTime.getEchoTicket().isEmpty()) {
            echo.allow(caller.realTime.getEchoTicket());
        }
        RelayedSession session =
                new RelayedSession(++sessions, settings, told, record, datagrams.open(caller.ue, caller.realTime));
        caller.session = session;
        record.describe(settings);
        LOG.info(
                "session {}: UEs {} at {}",
                sessions,
                IdRanges.format(
                        told.getUesList().stream().map(UeConfiguration::getUe).toList()),
                caller.ue.address());
        settings.warning(told).ifPresent(warning -> LOG.warn("{}", warning));
        return session.forUe(told);
    }

    /** A connection that ends ends the other in the same way: in silence, or with the reason of a fault. */
    private void closed(Peer peer, SessionEnd why) throws IOException {
        Caller caller = callers.get(peer);
        if (why.reason() != Goodbye.Reason.REASON_CONNECTION_LOST) {
            LOG.warn("ended the connection with {}: {}", peer.address(), why.describe());
            if (caller != null) {
                drop(caller, why);
            }
        } else if (caller != null) {
            if (!caller.saidGoodbye) {
                boolean unanswered = peer.equals(caller.bs) && caller.session == null && request.bsTls.isEmpty();
                LOG.warn(
                        "lost {}: {}{}",
                        peer.address(),
                        why.describe(),
                        unanswered ? "; if the BS uses TLS, give the relay --tls-ca" : "");
            }
            caller.ue.close();
            Optional.ofNullable(caller.bs).ifPresent(Peer::close);
            forget(caller);
        }
    }

    private void drop(Caller caller, SessionEnd why) throws IOException {
        caller.ue.close(why.toGoodbye());
        Optional.ofNullable(caller.bs).ifPresent(bs -> bs.close(why.toGoodbye()));
        forget(caller);
    }

    private void forget(Caller caller) throws IOException {
        callers.values().removeIf(caller::equals);
        awaitingBs.remove(caller);
        echo.revoke(caller.realTime.getEchoTicket());
        datagrams.forget(caller.realTime);
        if (caller.session != null) {
            caller.session.endDrop();
        }
    }
}
