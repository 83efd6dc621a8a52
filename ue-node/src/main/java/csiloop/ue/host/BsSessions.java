package csiloop.ue.host;

import csiloop.link.Harq;
import csiloop.node.RunFacts;
import csiloop.settings.IdRanges;
import csiloop.settings.Names;
import csiloop.v1.Configuration;
import csiloop.v1.ConfigurationAck;
import csiloop.v1.CsiReport;
import csiloop.v1.Downlink;
import csiloop.v1.Envelope;
import csiloop.v1.Goodbye;
import csiloop.v1.Hello;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.Outcome;
import csiloop.v1.PrecoderTruth;
import csiloop.v1.Proof;
import csiloop.v1.SchemeChange;
import csiloop.v1.Telemetry;
import csiloop.v1.UeConfiguration;
import csiloop.v1.Uplink;
import csiloop.wire.Addresses;
import csiloop.wire.Event;
import csiloop.wire.Network;
import csiloop.wire.Peer;
import csiloop.wire.Secret;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A UE host's sessions with all the BS hosts of a run, as if they were one. The UE host's thread owns it. */
final class BsSessions {
    private static final Logger LOG = LoggerFactory.getLogger("ue");
    private static final Duration REMINDER = Duration.ofSeconds(30);
    private static final Duration LEAST_ANSWER_TIME = Duration.ofSeconds(10);

    /** {@code ues} are those in its cells, once it has sent its Configuration. */
    private record Session(Peer peer, Queue<Event.Received> unread, Set<Integer> ues) {}

    private final Network network;
    private final Duration patience;

    /** Those that are still open, in the order of the command line. */
    private final Map<Peer, Session> sessions = new LinkedHashMap<>();

    private final Optional<Secret> token;
    private @Nullable RealTimeSender realTime;
    private Downlink latest = Downlink.getDefaultInstance();
    private long latestAtNs;

    BsSessions(Network network, Duration patience, Optional<Secret> token) {
        this.token = token;
        this.network = network;
        this.patience = patience;
    }

    static SessionEnd interrupted() {
        return new SessionEnd(Goodbye.Reason.REASON_INTERRUPTED, "the UE host was told to stop");
    }

    /** Greets every BS host, and returns the configuration that they agree on. */
    Configuration open(List<InetSocketAddress> addresses, Hello hello, Backoff backoff) throws SessionEnd {
        for (InetSocketAddress address : addresses) {
            Peer peer = connect(address, backoff);
            sessions.put(peer, new Session(peer, new ArrayDeque<>(), new HashSet<>()));
            peer.send(Envelope.newBuilder().setHello(hello));
        }
        List<Configuration> all = new ArrayList<>();
        for (Session session : List.copyOf(sessions.values())) {
            Configuration configuration =
                    next(session, Envelope.MessageCase.CONFIGURATION).getConfiguration();
            configuration.getUesList().stream()
                    .filter(ue -> configuration.getCellsList().contains(ue.getCell()))
                    .map(UeConfiguration::getUe)
                    .forEach(session.ues::add);
            all.add(configuration);
        }
        if (all.size() == 1 && all.get(0).getSession().hasRealTime()) {
            realTime = new RealTimeSender(
                    network,
                    sessions.keySet().iterator().next(),
                    addresses.get(0),
                    all.get(0).getSession().getRealTime());
        }
        return agreed(all);
    }

    boolean reachedAny() {
        return !sessions.isEmpty();
    }

    void acknowledge() {
        sessions.keySet()
                .forEach(peer ->
                        peer.send(Envelope.newBuilder().setConfigurationAck(ConfigurationAck.getDefaultInstance())));
    }

    /** The next subframe's Downlinks, joined. */
    Downlink receive() throws SessionEnd {
        List<Downlink> parts = new ArrayList<>();
        for (Session session : List.copyOf(sessions.values())) {
            parts.add(next(session, Envelope.MessageCase.DOWNLINK).getDownlink());
        }
        Downlink first = parts.get(0);
        if (parts.size() == 1) {
            latest = first;
            return first;
        }
        Downlink.Builder joined = first.toBuilder();
        for (Downlink part : parts.subList(1, parts.size())) {
            SessionEnd.require(
                    part.getDrop() == first.getDrop() && part.getSubframe() == first.getSubframe(),
                    () -> "the BS hosts are out of step");
            joined.mergeFrom(part);
        }
        return joined.build();
    }

    /** Sends each BS host the part that concerns its cells. */
    void send(Uplink.Builder uplink) {
        if (realTime != null) {
            realTime.send(uplink, latestAtNs);
            realTime.afterwards(latest, uplink);
            return;
        }
        for (Session session : sessions.values()) {
            network.sendBatched(
                    session.peer,
                    Envelope.newBuilder().setUplink(sessions.size() == 1 ? uplink : part(uplink, session.ues)));
        }
    }

    void close(SessionEnd why) {
        boolean complete = why.reason() == Goodbye.Reason.REASON_COMPLETE;
        List<Long> echoesNs = realTime != null && complete ? realTime.measureBareEcho() : List.of();
        sessions.keySet().forEach(peer -> leave(peer, why, echoesNs));
        if (realTime != null) {
            realTime.close();
        }
    }

    private static void leave(Peer peer, SessionEnd why, List<Long> echoesNs) {
        Goodbye.Builder goodbye = why.toGoodbye().addAllEchoRoundTripsNs(echoesNs);
        if (why.reason() == Goodbye.Reason.REASON_CONNECTION_LOST) {
            goodbye.setReason(Goodbye.Reason.REASON_PEER_LOST).setDetail("another BS host is gone");
        }
        RunFacts.Node.current("ue").cpuS().ifPresent(goodbye::setCpuS);
        peer.close(goodbye);
    }

    /** With several BS hosts there are several cells, and so no uplink MU-MIMO. */
    private static Uplink.Builder part(Uplink.Builder all, Set<Integer> ues) {
        Telemetry truth = all.getTelemetry();
        Telemetry.Builder own = Telemetry.newBuilder()
                .addAllMeasurements(of(ues, truth.getMeasurementsList(), MeasurementTruth::getUe))
                .addAllPrecoders(of(ues, truth.getPrecodersList(), PrecoderTruth::getUe));
        if (truth.hasMoment() && ues.contains(truth.getMoment().getUe())) {
            own.setMoment(truth.getMoment());
        }
        return Uplink.newBuilder()
                .setDrop(all.getDrop())
                .setSubframe(all.getSubframe())
                .addAllReports(of(ues, all.getReportsList(), CsiReport::getUe))
                .addAllOutcomes(of(ues, all.getOutcomesList(), Outcome::getUe))
                .addAllAcknowledgedChanges(of(ues, all.getAcknowledgedChangesList(), SchemeChange::getUe))
                .setTelemetry(own);
    }

    private static <T> List<T> of(Set<Integer> ues, List<T> all, ToIntFunction<T> ue) {
        return all.stream().filter(each -> ues.contains(ue.applyAsInt(each))).toList();
    }

    private static Configuration agreed(List<Configuration> all) throws SessionEnd {
        Configuration first = all.get(0);
        if (all.stream()
                        .map(each ->
                                each.toBuilder().clearCells().clearSession().build())
                        .distinct()
                        .count()
                > 1) {
            throw SessionEnd.unsupported("the BS hosts have different scenarios");
        }
        List<Integer> cells = all.stream()
                .flatMap(each -> each.getCellsList().stream())
                .sorted()
                .toList();
        if (cells.size() != first.getTotalCells()
                || !cells.equals(IntStream.range(0, cells.size()).boxed().toList())) {
            throw SessionEnd.unsupported("the BS hosts have cells " + IdRanges.format(cells) + ", but must cover 0-"
                    + (first.getTotalCells() - 1) + " exactly once; give --bs for each");
        }
        return first;
    }

    private Peer connect(InetSocketAddress address, Backoff backoff) throws SessionEnd {
        for (int attempt = 0; ; attempt++) {
            try {
                return network.connect(address);
            } catch (IOException e) {
                String problem = "no BS at " + Addresses.format(address) + " (" + e.getMessage() + ")";
                if (backoff.isOver()) {
                    throw new SessionEnd(
                            Goodbye.Reason.REASON_CONNECTION_LOST,
                            problem + "; start one with 'csiloop bs', or check --bs");
                }
                if (attempt == 0) {
                    LOG.warn("{}; trying for {} s", problem, patience.toSeconds());
                }
            }
            attend(backoff.next());
        }
    }

    /** One BS's next message, which must be of this sort. Only a Downlink is awaited without end: others may be attaching. */
    private Envelope next(Session session, Envelope.MessageCase expected) throws SessionEnd {
        boolean endless = expected == Envelope.MessageCase.DOWNLINK;
        while (session.unread.isEmpty()) {
            if (!attend(endless ? REMINDER : patience.plus(LEAST_ANSWER_TIME))) {
                SessionEnd.require(endless, () -> "no answer to the Hello; is that a csiloop BS?");
                LOG.warn("waiting for the BS at {}", session.peer.address());
            }
        }
        Envelope.MessageCase seen = session.unread.element().envelope().getMessageCase();
        SessionEnd.require(seen == expected, () -> "expected " + Names.of(expected) + ", not " + Names.of(seen));
        latestAtNs = session.unread.element().atNs();
        return session.unread.remove().envelope();
    }

    /** Handles one event, and returns false if none came. A run is complete only once every BS host has said so. */
    private boolean attend(Duration wait) throws SessionEnd {
        Event event = network.next(wait).orElse(null);
        if (event instanceof Event.Stop) {
            throw interrupted();
        } else if (event instanceof Event.Closed closed && sessions.containsKey(closed.peer())) {
            throw closed.why();
        } else if (event instanceof Event.Received received && sessions.containsKey(received.peer())) {
            Envelope envelope = received.envelope();
            if (envelope.hasGoodbye()) {
                SessionEnd end = SessionEnd.of(envelope.getGoodbye());
                if (end.reason() != Goodbye.Reason.REASON_COMPLETE || sessions.size() == 1) {
                    throw end;
                }
                sessions.remove(received.peer());
                leave(received.peer(), end, List.of());
            } else if (envelope.hasChallenge()) {
                Secret secret = token.orElseThrow(() -> new SessionEnd(
                        Goodbye.Reason.REASON_UNAUTHORIZED,
                        "the BS asks for a token; set CSILOOP_TOKEN, or give --token-file"));
                Proof.Builder proof = Proof.newBuilder()
                        .setTag(secret.sign(envelope.getChallenge().getNonce()));
                received.peer().send(Envelope.newBuilder().setProof(proof));
            } else {
                if (envelope.hasConfiguration()) {
                    received.peer().beat(envelope.getConfiguration().getSession());
                }
                Queue<Event.Received> unread = Objects.requireNonNull(sessions.get(received.peer())).unread;
                SessionEnd.require(
                        unread.size() <= 2 * Harq.ROUND_TRIP_SUBFRAMES, () -> "a BS host runs too far ahead");
                unread.add(received);
            }
        }
        return event != null;
    }
}
