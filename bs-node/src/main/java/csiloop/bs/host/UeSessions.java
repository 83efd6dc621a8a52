package csiloop.bs.host;

import csiloop.math.Kernels;
import csiloop.settings.IdRanges;
import csiloop.v1.Configuration;
import csiloop.v1.CsiReport;
import csiloop.v1.Envelope;
import csiloop.v1.Goodbye;
import csiloop.v1.Outcome;
import csiloop.v1.PrecoderTruth;
import csiloop.v1.Telemetry;
import csiloop.v1.Uplink;
import csiloop.v1.UplinkTransmission;
import csiloop.wire.Event;
import csiloop.wire.Network;
import csiloop.wire.Peer;
import csiloop.wire.SessionEnd;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All the UE hosts of a run, as if they were one. The BS host's thread owns it. */
final class UeSessions {
    private static final Logger LOG = LoggerFactory.getLogger("bs");
    private static final Duration REMINDER = Duration.ofSeconds(10);
    private static final Duration FAREWELL = Duration.ofSeconds(2);

    private final Network network;
    private final RunPlan plan;
    private final Kernels kernels;
    private final Map<Peer, UeSession> sessions = new LinkedHashMap<>();
    private final Set<Peer> open = new HashSet<>();
    private final int[] attachments;
    private boolean running;

    UeSessions(Network network, RunPlan plan, Kernels kernels) {
        this.network = network;
        this.plan = plan;
        this.kernels = kernels;
        attachments = new int[plan.ueCount()];
    }

    /** Returns once every UE has attached. */
    void gather() throws SessionEnd {
        for (List<Integer> missing = missing(UeSession::attached);
                !missing.isEmpty();
                missing = missing(UeSession::attached)) {
            String ids = IdRanges.format(missing);
            attend(() -> "waiting for UEs " + ids + " to attach");
        }
        running = true;
    }

    void send(Step step) {
        sessions.values()
                .forEach(session ->
                        network.sendBatched(session.peer, Envelope.newBuilder().setDownlink(session.downlink(step))));
    }

    /** Awaits every host's next Uplink, and joins them in the order of UE ids, so that the split into hosts cannot show. */
    Uplink receive(int subframe) throws SessionEnd {
        List<CsiReport> reports = new ArrayList<>();
        List<CsiReport> codewords = new ArrayList<>();
        List<UplinkTransmission> transmissions = new ArrayList<>();
        List<Outcome> outcomes = new ArrayList<>();
        List<PrecoderTruth> precoders = new ArrayList<>();
        Telemetry.Builder telemetry = Telemetry.newBuilder();
        for (UeSession session : sessions.values()) {
            while (!session.hasAnswer()) {
                attend(() -> "waiting for subframe " + subframe + " from " + session.name());
            }
            Uplink uplink = session.nextAnswer();
            reports.addAll(uplink.getReportsList());
            codewords.addAll(uplink.getCodewordsList());
            transmissions.addAll(uplink.getTransmissionsList());
            outcomes.addAll(uplink.getOutcomesList());
            precoders.addAll(uplink.getTelemetry().getPrecodersList());
            telemetry.addAllMeasurements(uplink.getTelemetry().getMeasurementsList());
        }
        reports.sort(Comparator.comparingInt(CsiReport::getUe));
        codewords.sort(Comparator.comparingInt(CsiReport::getUe));
        transmissions.sort(Comparator.comparingInt(UplinkTransmission::getUe));
        outcomes.sort(Comparator.comparingInt(Outcome::getUe).thenComparingInt(Outcome::getBlock));
        precoders.sort(Comparator.comparingInt(PrecoderTruth::getUe));
        return Uplink.newBuilder()
                .setSubframe(subframe)
                .addAllReports(reports)
                .addAllCodewords(codewords)
                .addAllTransmissions(transmissions)
                .addAllOutcomes(outcomes)
                .setTelemetry(telemetry.addAllPrecoders(precoders))
                .build();
    }

    /** Says goodbye to every host, and waits briefly for theirs, which tell their processor time. */
    void end(SessionEnd why) {
        open.forEach(peer -> peer.send(Envelope.newBuilder().setGoodbye(why.toGoodbye())));
        long deadline = System.nanoTime() + FAREWELL.toNanos();
        while (!open.isEmpty() && System.nanoTime() - deadline < 0) {
            Event event =
                    network.next(Duration.ofNanos(deadline - System.nanoTime())).orElse(null);
            if (event instanceof Event.Closed closed) {
                open.remove(closed.peer());
            } else if (event instanceof Event.Received received
                    && received.envelope().hasGoodbye()) {
                noteGoodbye(received);
            }
        }
    }

    int[] attachments() {
        return attachments;
    }

    Collection<UeSession> all() {
        return sessions.values();
    }

    /** Handles one event, or says what it is waiting for if none comes. */
    private void attend(Supplier<String> waitingFor) throws SessionEnd {
        Event event = network.next(REMINDER).orElse(null);
        if (event == null) {
            LOG.warn("{}", waitingFor.get());
        } else if (event instanceof Event.Closed closed) {
            lose(closed.peer(), closed.why());
        } else if (event instanceof Event.Received received) {
            receive(received);
        } else {
            throw interrupted();
        }
    }

    static SessionEnd interrupted() {
        return new SessionEnd(Goodbye.Reason.REASON_INTERRUPTED, "the BS was told to stop");
    }

    private void receive(Event.Received received) throws SessionEnd {
        Peer peer = received.peer();
        Envelope envelope = received.envelope();
        if (envelope.hasGoodbye()) {
            noteGoodbye(received);
            lose(peer, SessionEnd.of(envelope.getGoodbye()));
            return;
        }
        UeSession session = sessions.get(peer);
        try {
            if (session == null) {
                admit(peer, envelope);
                return;
            }
            session.receive(envelope);
            if (envelope.hasConfigurationAck()) {
                session.ues.forEach(ue -> attachments[ue]++);
                LOG.info("attached {}", session.name());
            }
        } catch (SessionEnd fault) {
            peer.close(fault.toGoodbye());
            if (session == null) {
                LOG.warn("refused {}: {}", peer.address(), fault.describe());
            }
            lose(peer, fault);
        }
    }

    private void admit(Peer peer, Envelope envelope) throws SessionEnd {
        if (envelope.getMessageCase() == Envelope.MessageCase.MESSAGE_NOT_SET) {
            return;
        }
        SessionEnd.require(
                !envelope.hasTestControl(), () -> "to be tested, this BS must be started with --test-control");
        SessionEnd.require(envelope.hasHello(), () -> "the first message must be a Hello");
        List<Integer> ues = Admission.grant(envelope.getHello(), missing(session -> true), plan.scenario());
        UeSession session = new UeSession(peer, envelope.getHello(), ues, plan, kernels);
        if (!plan.hasAllCells() && (session.streamed || envelope.getHello().getUesCount() == 0)) {
            throw new SessionEnd(
                    Goodbye.Reason.REASON_UNSUPPORTED_CONFIGURATION,
                    "this BS has only cells " + IdRanges.format(plan.cells())
                            + ", so a UE host needs --ues and a channel of its own");
        }
        Configuration configuration = plan.configuration(ues, session.streamed);
        Admission.requireCapabilities(envelope.getHello(), configuration, plan.scenario());
        sessions.put(peer, session);
        open.add(peer);
        peer.send(Envelope.newBuilder().setConfiguration(configuration));
    }

    private void noteGoodbye(Event.Received received) {
        UeSession session = sessions.get(received.peer());
        if (session != null) {
            session.noteGoodbye(received.envelope().getGoodbye());
        }
    }

    /** Before the run, a lost host's UEs are free again. During it, or if the host has failed, the run ends. */
    private void lose(Peer peer, SessionEnd why) throws SessionEnd {
        UeSession session = sessions.get(peer);
        if (session == null) {
            return;
        }
        open.remove(peer);
        String what = "lost " + session.name() + " (" + why.describe() + ")";
        if (why.reason() == Goodbye.Reason.REASON_FAILED) {
            throw new SessionEnd(why.reason(), what);
        }
        if (running) {
            throw new SessionEnd(Goodbye.Reason.REASON_PEER_LOST, what);
        }
        LOG.warn("{}", what);
        sessions.remove(peer);
    }

    /** The UEs that no session of this sort has. */
    private List<Integer> missing(Predicate<UeSession> counts) {
        BitSet taken = new BitSet();
        sessions.values().stream().filter(counts).forEach(session -> session.ues.forEach(taken::set));
        return IntStream.range(0, plan.ueCount())
                .filter(ue -> !taken.get(ue))
                .boxed()
                .toList();
    }
}
