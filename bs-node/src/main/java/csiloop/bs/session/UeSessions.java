package csiloop.bs.session;

import csiloop.bs.RunPlan;
import csiloop.clock.WallClock;
import csiloop.math.Kernels;
import csiloop.node.RunFacts;
import csiloop.settings.IdRanges;
import csiloop.settings.Unit;
import csiloop.v1.Envelope;
import csiloop.v1.Goodbye;
import csiloop.v1.Uplink;
import csiloop.wire.Connections;
import csiloop.wire.Event;
import csiloop.wire.Peer;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The UE hosts of a run, as they come and go. The BS host's thread owns it. */
public final class UeSessions {
    private static final Logger LOG = LoggerFactory.getLogger("bs");
    private static final long REMINDER_NS = Duration.ofSeconds(10).toNanos();
    private static final Duration FAREWELL = Duration.ofSeconds(2);
    private static final int MAX_FORMER_HOSTS = 100;
    private static final int MAX_NAMED_LOSSES = 20;

    /** Is told at once when a host attaches, answers or leaves. */
    public interface Listener {
        Listener NONE = new Listener() {};

        default void attached(UeSession session) {}

        default void answered(UeSession session) throws IOException {}

        default void datagram(UeSession session, Uplink uplink, long atNs) throws SessionEnd, IOException {}

        default void left(UeSession session) throws IOException {}
    }

    private final Connections network;
    private final WallClock clock;
    private final Supplier<RunPlan> plan;
    private final HostTerms terms;
    private final Runnable onWake;
    private final Gate gate;
    private final StallWatch watch;
    private final Map<Peer, UeSession> attached = new LinkedHashMap<>();
    private final Queue<RunFacts.Node> former = new ArrayDeque<>();
    private final SortedSet<Integer> changedHands = new TreeSet<>();
    private final List<String> losses = new ArrayList<>();
    private final int[] attachments;
    private Listener listener = Listener.NONE;
    private boolean running;
    private boolean scalar;

    public UeSessions(
            Connections network,
            WallClock clock,
            Supplier<RunPlan> plan,
            HostTerms terms,
            Kernels kernels,
            Runnable onWake) {
        this.network = network;
        this.clock = clock;
        this.plan = plan;
        this.terms = terms;
        this.onWake = onWake;
        watch = new StallWatch(terms.stall(), clock);
        gate = new Gate(terms, kernels, clock);
        attachments = new int[plan.get().ueCount()];
    }

    public static SessionEnd interrupted() {
        return new SessionEnd(Goodbye.Reason.REASON_INTERRUPTED, "the BS was told to stop");
    }

    public void listen(Listener newListener) {
        listener = newListener;
    }

    /** Returns once every UE has attached. */
    public void gather() throws SessionEnd, IOException {
        long remindedNs = clock.nowNs();
        while (!missing(session -> true).isEmpty()) {
            attend();
            if (clock.nowNs() - remindedNs >= REMINDER_NS) {
                remindedNs = clock.nowNs();
                LOG.warn("waiting for UEs {} to attach", IdRanges.format(missing(session -> true)));
            }
        }
    }

    /** From now on, a lost host degrades the run. */
    public void begin() {
        running = true;
    }

    /** Returns once there is a host, or ends the run. */
    public void awaitAny() throws SessionEnd, IOException {
        long limitNs = plan.get().hasAllCells() ? terms.alone().toNanos() : 0;
        if (attached.isEmpty() && limitNs > 0) {
            LOG.warn("no UE is left; waiting {} for one to attach", Unit.S.format(limitNs / 1e9));
        }
        for (long startNs = clock.nowNs(); attached.isEmpty(); attend()) {
            if (clock.nowNs() - startNs >= limitNs) {
                throw new SessionEnd(
                        Goodbye.Reason.REASON_PEER_LOST, String.join("; ", losses) + ", and no UE is left");
            }
        }
    }

    /** Ends the run if it has no host left and none can come back. */
    public void requireAny() throws SessionEnd, IOException {
        if (terms.launched()) {
            awaitAny();
        }
    }

    /** Ends a run that has lost a host before it began, if none can come back. */
    public void requireAll() throws SessionEnd {
        List<Integer> missing = missing(session -> true);
        if (terms.launched() && !missing.isEmpty()) {
            throw new SessionEnd(
                    Goodbye.Reason.REASON_PEER_LOST,
                    "lost the host of UEs " + IdRanges.format(missing) + " before the run began");
        }
    }

    /** The UEs that have lost a host or got one since the last call. Call it just before a subframe is scheduled. */
    public List<Integer> takeChangedHands() {
        List<Integer> ues = List.copyOf(changedHands);
        changedHands.clear();
        return ues;
    }

    /** The oldest subframe that any host owes an answer to; the largest int if none. */
    public int owed() {
        int oldest = Integer.MAX_VALUE;
        for (UeSession session : attached.values()) {
            oldest = Math.min(oldest, session.owed());
        }
        return oldest;
    }

    public Collection<UeSession> all() {
        return attached.values();
    }

    public void attend() throws SessionEnd, IOException {
        attend(StallWatch.STEP_NS);
    }

    /** Handles one event if one comes in time, and returns whether one did. */
    public boolean attend(long mostNs) throws SessionEnd, IOException {
        Event event = network.next(Duration.ofNanos(Math.min(mostNs, StallWatch.STEP_NS)))
                .orElse(null);
        if (event instanceof Event.Received received) {
            receive(received);
        } else if (event instanceof Event.Datagram datagram) {
            receive(datagram);
        } else if (event instanceof Event.Closed closed) {
            lose(closed.peer(), closed.why());
        } else if (event instanceof Event.Wake) {
            onWake.run();
        } else if (event != null) {
            throw interrupted();
        }
        for (Map.Entry<Peer, SessionEnd> stalled :
                watch.overdue(attached.values()).entrySet()) {
            drop(stalled.getKey(), stalled.getValue());
        }
        return event != null;
    }

    /** Says goodbye to every host, and waits briefly for theirs, which tell what they have measured. */
    public void end(SessionEnd why, Duration longer) {
        gate.closeAll(why);
        Set<Peer> open = new HashSet<>(attached.keySet());
        open.forEach(peer -> peer.send(Envelope.newBuilder().setGoodbye(why.toGoodbye())));
        long deadline = clock.nowNs() + FAREWELL.plus(longer).toNanos();
        while (!open.isEmpty() && clock.nowNs() - deadline < 0) {
            Event event =
                    network.next(Duration.ofNanos(deadline - clock.nowNs())).orElse(null);
            if (event instanceof Event.Closed closed) {
                open.remove(closed.peer());
            } else if (event instanceof Event.Received received
                    && received.envelope().hasGoodbye()
                    && open.contains(received.peer())) {
                Objects.requireNonNull(attached.get(received.peer()))
                        .noteGoodbye(received.envelope().getGoodbye());
            }
        }
    }

    /** The hosts that were lost during the run, in words. If there are very many, the first. */
    public List<String> losses() {
        return losses;
    }

    public int[] attachments() {
        return attachments;
    }

    /** The last few hosts that were lost, and then those that are attached. */
    public List<RunFacts.Node> nodes() {
        return Stream.concat(former.stream(), attached.values().stream().map(UeSession::node))
                .toList();
    }

    public boolean usedScalarKernels() {
        return scalar;
    }

    /** The UEs that belong to no session that counts. */
    public List<Integer> missing(Predicate<UeSession> counts) {
        BitSet taken = new BitSet();
        attached.values().stream().filter(counts).forEach(session -> session.ues.forEach(taken::set));
        return IntStream.range(0, attachments.length)
                .filter(ue -> !taken.get(ue))
                .boxed()
                .toList();
    }

    private void receive(Event.Received received) throws SessionEnd, IOException {
        Peer peer = received.peer();
        Envelope envelope = received.envelope();
        UeSession session = attached.get(peer);
        if (peer.isClosing() && session == null) {
            return;
        }
        if (envelope.hasGoodbye()) {
            if (session != null) {
                session.noteGoodbye(envelope.getGoodbye());
            }
            peer.close();
            lose(peer, SessionEnd.of(envelope.getGoodbye()));
            return;
        }
        try {
            if (session == null) {
                Optional<UeSession> ready = gate.receive(peer, envelope, plan.get(), missing(each -> !each.isStale()));
                if (ready.isPresent()) {
                    attach(ready.get());
                }
                return;
            }
            session.receive(envelope, received.atNs());
        } catch (SessionEnd fault) {
            drop(peer, fault);
            return;
        }
        listener.answered(session);
    }

    private void receive(Event.Datagram datagram) throws SessionEnd, IOException {
        UeSession session = attached.get(datagram.peer());
        try {
            if (session != null) {
                listener.datagram(session, datagram.uplink(), datagram.atNs());
            }
        } catch (SessionEnd fault) {
            drop(datagram.peer(), fault);
        }
    }

    private void attach(UeSession session) throws SessionEnd, IOException {
        if (running && !session.terms.getJoinsRun()) {
            throw new SessionEnd(
                    Goodbye.Reason.REASON_UES_UNAVAILABLE,
                    "the run has begun, and joining it needs FEATURE_JOIN and a single BS process");
        }
        if (!session.canFollow(plan.get().scenario())
                || !missing(each -> !each.isStale()).containsAll(session.ues)) {
            throw new SessionEnd(
                    Goodbye.Reason.REASON_UES_UNAVAILABLE,
                    "another host has taken UEs of " + session.ids + ", or their settings have changed");
        }
        for (UeSession stale : List.copyOf(attached.values())) {
            if (!Collections.disjoint(stale.ues, session.ues)) {
                String detail = "it was silent, and " + session.name() + " has taken over";
                drop(stale.peer, new SessionEnd(Goodbye.Reason.REASON_REPLACED, detail));
            }
        }
        session.peer.trust();
        attached.put(session.peer, session);
        changedHands.addAll(session.ues);
        session.ues.forEach(ue -> attachments[ue]++);
        scalar |= session.usesScalarKernels();
        listener.attached(session);
        LOG.info("attached {}", session.name());
    }

    private void drop(Peer peer, SessionEnd why) throws SessionEnd, IOException {
        peer.close(why.toGoodbye());
        lose(peer, why);
    }

    /** Frees the UEs of a connection that has ended. The other hosts go on. */
    private void lose(Peer peer, SessionEnd why) throws SessionEnd, IOException {
        boolean configured = gate.forget(peer);
        UeSession session = attached.remove(peer);
        String what;
        if (session == null) {
            what = configured
                    ? "lost " + peer.address() + " before it attached: " + why.describe()
                    : "refused " + peer.address() + ": " + why.describe();
            if (!configured && why.reason() == Goodbye.Reason.REASON_CONNECTION_LOST) {
                return;
            }
        } else {
            String owing = session.behindSubframes() == 0 ? "" : ", which owes subframe " + session.owed();
            what = "lost " + session.name() + owing + " (" + why.describe() + ")";
            changedHands.addAll(session.ues);
            listener.left(session);
            if (running) {
                if (losses.size() < MAX_NAMED_LOSSES) {
                    losses.add(what);
                }
                former.add(session.node());
            }
            if (former.size() > MAX_FORMER_HOSTS) {
                former.remove();
            }
        }
        boolean failed =
                why.reason() == Goodbye.Reason.REASON_FAILED && terms.launched() && (configured || session != null);
        boolean otherBsGone = why.reason() == Goodbye.Reason.REASON_PEER_LOST
                && session != null
                && !plan.get().hasAllCells();
        if (failed || otherBsGone) {
            throw new SessionEnd(why.reason(), what);
        }
        LOG.warn("{}", what);
    }
}
