package csiloop.bs.host;

import csiloop.air.Beams;
import csiloop.air.UeAir;
import csiloop.air.UeRadio;
import csiloop.link.Payloads;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.record.RunFacts;
import csiloop.scenario.Scenario;
import csiloop.settings.IdRanges;
import csiloop.settings.Names;
import csiloop.v1.Allocation;
import csiloop.v1.ChannelSource;
import csiloop.v1.Downlink;
import csiloop.v1.Envelope;
import csiloop.v1.Goodbye;
import csiloop.v1.Hello;
import csiloop.v1.SchemeChange;
import csiloop.v1.Telemetry;
import csiloop.v1.Uplink;
import csiloop.v1.UplinkGrant;
import csiloop.wire.Peer;
import csiloop.wire.SessionEnd;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** The BS's side of its session with one UE host. For a streamed channel it also runs the air of that host's UEs. */
final class UeSession {
    /** A Downlink that awaits its Uplink, with the ground truth that this side found for it. */
    private record Sent(Downlink downlink, Step.Due due, Telemetry truth) {}

    final Peer peer;
    final List<Integer> ues;
    final boolean streamed;

    private final Hello hello;
    private final Scenario scenario;
    private final Kernels kernels;
    private final UplinkCheck check;
    private final Queue<Sent> unanswered = new ArrayDeque<>();
    private final Queue<Uplink> answers = new ArrayDeque<>();
    private final SortedMap<Integer, UeAir> airs = new TreeMap<>();
    private boolean attached;
    private OptionalDouble cpuS = OptionalDouble.empty();

    UeSession(Peer peer, Hello hello, List<Integer> ues, RunPlan plan, Kernels kernels) {
        this.peer = peer;
        this.hello = hello;
        this.ues = ues;
        scenario = plan.scenario();
        this.kernels = kernels;
        streamed = hello.getChannelSource() == ChannelSource.CHANNEL_SOURCE_STREAMED
                || scenario.deployment().needsFile();
        Set<Integer> served = new HashSet<>(ues);
        served.retainAll(plan.uesOf(plan.cells()).stream().map(UeRadio::id).collect(Collectors.toSet()));
        check = new UplinkCheck(scenario, served);
    }

    /** Whether the host has acknowledged its configuration. */
    boolean attached() {
        return attached;
    }

    void receive(Envelope envelope) throws SessionEnd {
        if (envelope.hasConfigurationAck() && !attached) {
            attached = true;
        } else if (envelope.hasUplink() && !unanswered.isEmpty()) {
            Sent sent = unanswered.remove();
            check.check(envelope.getUplink(), sent.downlink, sent.due);
            answers.add(
                    streamed
                            ? envelope.getUplink().toBuilder()
                                    .setTelemetry(sent.truth)
                                    .build()
                            : envelope.getUplink());
        } else {
            // An envelope with nothing that we know in it may be from a newer peer.
            SessionEnd.require(
                    envelope.getMessageCase() == Envelope.MessageCase.MESSAGE_NOT_SET,
                    () -> "unexpected " + Names.of(envelope.getMessageCase()));
        }
    }

    /** This host's part of a step, which the session then expects an answer to. */
    Downlink downlink(Step step) {
        Downlink.Builder downlink = Downlink.newBuilder().setDrop(step.drop()).setSubframe(step.subframe());
        downlink.addAllChanges(own(step.changes(), SchemeChange::getUe))
                .addAllAllocations(own(step.allocations(), Allocation::getUe))
                .addAllCsiRequests(own(step.csiRequests(), ue -> ue))
                .addAllGrants(own(step.grants(), UplinkGrant::getUe));
        Telemetry.Builder truth = Telemetry.newBuilder();
        if (streamed) {
            addChannel(downlink, step, truth);
        } else if (scenario.hasInterference()) {
            step.allocations().stream()
                    .filter(allocation -> !check.ues().contains(allocation.getUe()))
                    .forEach(downlink::addOtherAllocations);
        }
        Sent sent = new Sent(downlink.build(), step.due(), truth.build());
        unanswered.add(sent);
        return sent.downlink;
    }

    private <T> List<T> own(List<T> all, ToIntFunction<T> ue) {
        return all.stream()
                .filter(each -> check.ues().contains(ue.applyAsInt(each)))
                .toList();
    }

    private void addChannel(Downlink.Builder downlink, Step step, Telemetry.Builder truth) {
        Step.Due due = step.due();
        int samples = scenario.deployment().carrier().grid().samples();
        Beams beams = new Beams(scenario.deployment().cells(), samples);
        step.allocations().forEach(beams::add);
        int subframe = downlink.getSubframe();
        if (subframe == 0) {
            ues.forEach(ue -> airs.put(ue, scenario.deployment().air(ue, downlink.getDrop(), kernels)));
        }
        for (Allocation allocation : downlink.getAllocationsList()) {
            downlink.addAllVerdicts(
                    Objects.requireNonNull(airs.get(allocation.getUe())).decode(subframe, allocation, beams, truth));
        }
        Band all = new Band(0, samples);
        Set<Integer> granted =
                downlink.getGrantsList().stream().map(UplinkGrant::getUe).collect(Collectors.toSet());
        airs.forEach((ue, air) -> {
            for (int measured = subframe; measured <= subframe + 1; measured++) {
                if (Objects.equals(due.csi().get(ue), measured)) {
                    downlink.addObservations(Payloads.samples(ue, air.observe(measured, truth), all));
                } else if (Objects.equals(due.codewords().get(ue), measured)
                        || (measured == subframe && granted.contains(ue))) {
                    downlink.addObservations(Payloads.samples(ue, air.observe(measured), all));
                }
            }
        });
    }

    boolean hasAnswer() {
        return !answers.isEmpty();
    }

    Uplink nextAnswer() {
        return answers.remove();
    }

    void noteGoodbye(Goodbye goodbye) {
        cpuS = goodbye.hasCpuS() ? OptionalDouble.of(goodbye.getCpuS()) : cpuS;
    }

    RunFacts.Node node() {
        return new RunFacts.Node("ue", hello.getPid(), cpuS);
    }

    /** Whether the host's search or its channel runs on the scalar kernels. */
    boolean usesScalarKernels() {
        return hello.getKernels().equals("scalar")
                || (streamed && kernels.name().equals("scalar"));
    }

    String name() {
        return "the host of UEs " + IdRanges.format(ues) + " at " + peer.address();
    }
}
