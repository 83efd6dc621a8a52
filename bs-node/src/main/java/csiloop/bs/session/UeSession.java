package csiloop.bs.session;

import csiloop.air.UeRadio;
import csiloop.bs.RunPlan;
import csiloop.clock.WallClock;
import csiloop.math.Kernels;
import csiloop.node.RunFacts;
import csiloop.report.scheme.Scheme;
import csiloop.report.scheme.SchemeMessages;
import csiloop.scenario.Scenario;
import csiloop.settings.IdRanges;
import csiloop.settings.Names;
import csiloop.v1.Allocation;
import csiloop.v1.ChannelSource;
import csiloop.v1.Downlink;
import csiloop.v1.Envelope;
import csiloop.v1.Feature;
import csiloop.v1.FeedbackScheme;
import csiloop.v1.Goodbye;
import csiloop.v1.Hello;
import csiloop.v1.LiveChange;
import csiloop.v1.SchemeChange;
import csiloop.v1.SessionTerms;
import csiloop.v1.Telemetry;
import csiloop.v1.Uplink;
import csiloop.v1.UplinkGrant;
import csiloop.wire.Capabilities;
import csiloop.wire.Peer;
import csiloop.wire.SessionEnd;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** The BS's side of its session with one UE host. */
public final class UeSession {
    /** How long a host without heartbeats must owe an answer before another may take its UEs. */
    private static final long STALE_NS = Duration.ofSeconds(3).toNanos();

    /** A Downlink, the ground truth that this side found for it, and when it was handed over for sending. */
    public record Sent(Downlink downlink, Step.Due due, Telemetry truth, long atNs) {}

    /** An Uplink or a datagram that has been checked, and when it was read from the socket. */
    public record Answer(Uplink uplink, Sent sent, long atNs) {}

    public final Peer peer;
    public final Hello hello;
    public final List<Integer> ues;
    public final String ids;
    public final SessionTerms terms;
    final boolean streamed;

    private final Kernels kernels;
    private final WallClock clock;
    private final UplinkCheck check;
    private final RelayCheck relayCheck = new RelayCheck(true);
    private final StreamedAir air;
    private final Queue<Sent> unanswered = new ArrayDeque<>();
    private final Queue<Answer> answers = new ArrayDeque<>();

    /** The scenario with the live changes that the host has been told. */
    private Scenario scenario;

    private Goodbye goodbye = Goodbye.getDefaultInstance();
    private long waitedNs;

    UeSession(
            Peer peer,
            Hello hello,
            List<Integer> ues,
            RunPlan plan,
            SessionTerms terms,
            Kernels kernels,
            WallClock clock) {
        this.peer = peer;
        this.clock = clock;
        this.hello = hello;
        this.ues = ues;
        this.terms = terms;
        this.kernels = kernels;
        ids = IdRanges.format(ues);
        scenario = plan.scenario();
        streamed = hello.getChannelSource() == ChannelSource.CHANNEL_SOURCE_STREAMED
                || scenario.deployment().needsFile();
        air = new StreamedAir(ues, kernels);
        Set<Integer> served = new HashSet<>(ues);
        served.retainAll(plan.uesOf(plan.cells()).stream().map(UeRadio::id).collect(Collectors.toSet()));
        check = new UplinkCheck(scenario, served);
    }

    /** Whether it can be told all that has changed since its configuration. */
    public boolean canFollow(Scenario current) {
        boolean told = hello.getFeaturesList().contains(Feature.FEATURE_LIVE_CHANGE);
        if (current.schemes().size() == scenario.schemes().size()) {
            return isKnown(current) || told || streamed;
        }
        Capabilities declared = Capabilities.of(hello);
        return told
                && Admission.fitsFrame(addedSchemes(current))
                && ues.stream()
                        .flatMap(ue -> current.feedback().get(ue).plan().possible().stream())
                        .map(Scheme::codebookName)
                        .allMatch(name -> hello.getCodebooksCount() == 0
                                || name.equals(Scheme.NO_CODEBOOK)
                                || declared.lacking(new Capabilities(Set.of(name), Set.of(), Set.of()))
                                        .isEmpty());
    }

    /** This host's part of a step, which the session then expects an answer to. */
    public Sent prepare(Step step, Scenario current, boolean rehearsal) {
        Downlink.Builder downlink = Downlink.newBuilder()
                .setDrop(step.drop())
                .setSubframe(step.subframe())
                .setRehearsal(rehearsal);
        downlink.addAllChanges(own(step.changes(), SchemeChange::getUe))
                .addAllAllocations(own(step.allocations(), Allocation::getUe))
                .addAllCsiRequests(own(step.csiRequests(), ue -> ue))
                .addAllGrants(own(step.grants(), UplinkGrant::getUe));
        if (!isKnown(current)) {
            tell(current, downlink.getLiveChangeBuilder());
        }
        Telemetry truth = streamed ? air.add(downlink, step, scenario) : Telemetry.getDefaultInstance();
        if (!streamed && scenario.hasInterference()) {
            for (Allocation allocation : step.allocations()) {
                if (!check.serves(allocation.getUe())) {
                    downlink.addOtherAllocations(allocation);
                }
            }
        }

        Sent sent = new Sent(downlink.build(), step.due(), truth, clock.nowNs());
        unanswered.add(sent);
        return sent;
    }

    void receive(Envelope envelope, long atNs) throws SessionEnd {
        SessionEnd.require(
                envelope.hasUplink() && !unanswered.isEmpty(),
                () -> "unexpected " + Names.of(envelope.getMessageCase()));
        Sent sent = unanswered.element();
        answers.add(checked(envelope.getUplink(), relayCheck, sent.downlink, sent, atNs));
        unanswered.remove();
        waitedNs = 0;
    }

    /** A datagram carries only a report, so it is checked against a Downlink without allocations or grants. */
    public Answer checkDatagram(Uplink uplink, Sent sent, long atNs) throws SessionEnd {
        Downlink bare = Downlink.newBuilder()
                .setDrop(sent.downlink.getDrop())
                .setSubframe(sent.downlink.getSubframe())
                .build();
        return checked(uplink, new RelayCheck(false), bare, sent, atNs);
    }

    /** The oldest answer, if it is to this subframe or an earlier one. */
    public Optional<Answer> takeAnswer(int upToSubframe) {
        boolean ready = !answers.isEmpty() && answers.element().uplink.getSubframe() <= upToSubframe;
        return ready ? Optional.of(answers.remove()) : Optional.empty();
    }

    /** The oldest subframe that it owes an answer to; the largest int if none. */
    int owed() {
        return unanswered.isEmpty()
                ? Integer.MAX_VALUE
                : unanswered.element().downlink.getSubframe();
    }

    public int behindSubframes() {
        return unanswered.size();
    }

    /** Adds to the time since its last answer, if it owes one, and returns the sum. */
    long waited(long moreNs) {
        waitedNs += unanswered.isEmpty() ? 0 : moreNs;
        return waitedNs;
    }

    /** Whether a new host may take its UEs. */
    boolean isStale() {
        return terms.getHeartbeatMs() > 0 ? peer.isSilent() : waitedNs > STALE_NS;
    }

    void noteGoodbye(Goodbye said) {
        goodbye = said;
    }

    public Goodbye goodbye() {
        return goodbye;
    }

    RunFacts.Node node() {
        boolean usable = goodbye.hasCpuS() && goodbye.getCpuS() >= 0;
        return new RunFacts.Node(
                "ue", hello.getPid(), usable ? OptionalDouble.of(goodbye.getCpuS()) : OptionalDouble.empty());
    }

    /** Whether the host's search or its channel runs on the scalar kernels. */
    boolean usesScalarKernels() {
        return hello.getKernels().equals("scalar")
                || (streamed && kernels.name().equals("scalar"));
    }

    public String name() {
        return "the host of UEs " + ids + " at " + peer.address();
    }

    /** A live change makes a new object, and comparing the contents would take longer than a subframe. */
    @SuppressWarnings("ReferenceEquality")
    private boolean isKnown(Scenario current) {
        return current == scenario;
    }

    private Answer checked(Uplink uplink, RelayCheck relay, Downlink answered, Sent sent, long atNs) throws SessionEnd {
        SessionEnd.require(
                hello.getRelayed() || uplink.getRelayNotesCount() == 0, () -> "a relay's note, with no Hello.relayed");
        check.check(hello.getRelayed() ? relay.asSent(uplink) : uplink, answered, sent.due);
        return new Answer(
                streamed
                        ? uplink.toBuilder()
                                .setTelemetry(StreamedAir.completed(sent.truth, uplink.getTelemetry(), sent.downlink))
                                .build()
                        : uplink,
                sent,
                atNs);
    }

    private List<FeedbackScheme> addedSchemes(Scenario current) {
        return SchemeMessages.toMessages(current.schemes(), scenario.schemes().size(), hello);
    }

    private void tell(Scenario current, LiveChange.Builder change) {
        change.addAllAddedSchemes(addedSchemes(current));
        if (!streamed) {
            ues.forEach(ue -> change.addSnrsBuilder()
                    .setUe(ue)
                    .putAllSnrDb(current.deployment().ues().get(ue).snrDb().changes()));
        }
        air.follow(current.deployment());
        scenario = current;
    }

    private <T> List<T> own(List<T> all, ToIntFunction<T> ue) {
        List<T> own = new ArrayList<>(all);
        own.removeIf(each -> !check.serves(ue.applyAsInt(each)));
        return own;
    }
}
