package csiloop.bs.session;

import com.google.protobuf.ByteString;
import csiloop.bs.RunPlan;
import csiloop.clock.Stamps;
import csiloop.clock.WallClock;
import csiloop.math.Kernels;
import csiloop.scenario.Pacing;
import csiloop.settings.IdRanges;
import csiloop.settings.Names;
import csiloop.v1.Challenge;
import csiloop.v1.Configuration;
import csiloop.v1.Envelope;
import csiloop.v1.Feature;
import csiloop.v1.Goodbye;
import csiloop.v1.Hello;
import csiloop.v1.SessionTerms;
import csiloop.wire.Peer;
import csiloop.wire.Secret;
import csiloop.wire.SessionEnd;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Takes a connection from its Hello to its ConfigurationAck. Until then the connection owns no UE and reaches no cell, so
 * nothing that it does can change the run.
 */
public final class Gate {
    public static final int HEARTBEAT_MS = 100;

    private record Challenged(Hello hello, ByteString nonce) {}

    private final HostTerms terms;
    private final Kernels kernels;
    private final WallClock clock;
    private final Map<Peer, Challenged> challenged = new HashMap<>();
    private final Map<Peer, UeSession> configured = new HashMap<>();

    Gate(HostTerms terms, Kernels kernels, WallClock clock) {
        this.terms = terms;
        this.clock = clock;
        this.kernels = kernels;
    }

    /**
     * Takes one message, and returns the session once it is acknowledged.
     *
     * @param free the UEs that have no host, or only a stale one
     */
    Optional<UeSession> receive(Peer peer, Envelope envelope, RunPlan plan, List<Integer> free) throws SessionEnd {
        if (configured.containsKey(peer)) {
            SessionEnd.require(
                    envelope.hasConfigurationAck(), () -> "unexpected " + Names.of(envelope.getMessageCase()));
            return Optional.ofNullable(configured.remove(peer));
        }
        Challenged asked = challenged.remove(peer);
        if (asked != null) {
            if (!terms.access()
                    .token()
                    .orElseThrow()
                    .verifies(asked.nonce, envelope.getProof().getTag())) {
                throw new SessionEnd(Goodbye.Reason.REASON_UNAUTHORIZED, "the token is missing or wrong");
            }
            configure(peer, asked.hello, plan, free);
            return Optional.empty();
        }
        SessionEnd.require(
                !envelope.hasTestControl(), () -> "to be tested, this BS must be started with --test-control");
        SessionEnd.require(envelope.hasHello(), () -> "the first message must be a Hello");
        if (terms.access().token().isPresent()) {
            ByteString nonce = Secret.fresh();
            challenged.put(peer, new Challenged(envelope.getHello(), nonce));
            peer.expectWithin(terms.hello(), "Proof of the token");
            peer.send(Envelope.newBuilder().setChallenge(Challenge.newBuilder().setNonce(nonce)));
        } else {
            configure(peer, envelope.getHello(), plan, free);
        }
        return Optional.empty();
    }

    /** Returns whether it had been given a configuration. */
    boolean forget(Peer peer) {
        challenged.remove(peer);
        return configured.remove(peer) != null;
    }

    void closeAll(SessionEnd why) {
        Stream.concat(challenged.keySet().stream(), configured.keySet().stream())
                .forEach(peer -> peer.close(why.toGoodbye()));
    }

    private void configure(Peer peer, Hello hello, RunPlan plan, List<Integer> free) throws SessionEnd {
        // A host that takes all that are free leaves those that are promised to another, unless there are no others.
        Set<Integer> promised = configured.values().stream()
                .flatMap(session -> session.ues.stream())
                .collect(Collectors.toSet());
        List<Integer> spare = free.stream().filter(ue -> !promised.contains(ue)).toList();
        List<Integer> ues =
                Admission.grant(hello, hello.getUesCount() == 0 && !spare.isEmpty() ? spare : free, plan.scenario());
        UeSession session = new UeSession(peer, hello, ues, plan, sessionTerms(hello, plan), kernels, clock);
        if (!plan.hasAllCells() && (session.streamed || hello.getUesCount() == 0)) {
            throw SessionEnd.unsupported("this BS has only cells " + IdRanges.format(plan.cells())
                    + ", so a UE host needs --ues and a channel of its own");
        }
        Configuration configuration = plan.configuration(ues, session.streamed, hello);
        Admission.requireCapabilities(hello, configuration, plan.scenario());
        configured.put(peer, session);
        peer.send(
                Envelope.newBuilder().setConfiguration(configuration.toBuilder().setSession(session.terms)));
        peer.expectWithin(terms.stall(), "ConfigurationAck");
        peer.beat(session.terms);
    }

    private SessionTerms sessionTerms(Hello hello, RunPlan plan) throws SessionEnd {
        List<Feature> features = hello.getFeaturesList();
        SessionTerms.Builder session = SessionTerms.newBuilder()
                .setJoinsRun(features.contains(Feature.FEATURE_JOIN) && plan.hasAllCells())
                .setTakesLateReports(hello.getRelayed());
        plan.lateLimit().filter(limit -> hello.getRelayed()).ifPresent(session::setLateLimit);
        if (features.contains(Feature.FEATURE_HEARTBEAT) && !terms.silence().isZero()) {
            session.setHeartbeatMs(HEARTBEAT_MS)
                    .setSilenceLimitMs((int) terms.silence().toMillis());
        }
        Optional<Pacing> pacing = plan.scenario().pacing();
        boolean datagrams = pacing.filter(Pacing::datagrams).isPresent();
        if (pacing.isPresent() && features.contains(Feature.FEATURE_REAL_TIME)) {
            session.getRealTimeBuilder()
                    .setRehearsalMs((int) pacing.get().rehearsal().toMillis())
                    .setTickNs(pacing.get().tickNs())
                    .setSystemClock(terms.stamps() == Stamps.SYSTEM)
                    .setSessionId(Secret.fresh().asReadOnlyByteBuffer().getLong())
                    .setDatagramKey(datagrams ? Secret.fresh() : ByteString.EMPTY)
                    .setEchoTicket(Secret.fresh());
        } else if (datagrams) {
            throw SessionEnd.unsupported("transport: udp needs FEATURE_REAL_TIME, which the UE host does not have");
        }
        return session.build();
    }
}
