package csiloop.bs.session;

import csiloop.air.Beams;
import csiloop.air.Probes;
import csiloop.air.UeAir;
import csiloop.link.BlockFormats;
import csiloop.link.Observation;
import csiloop.link.Payloads;
import csiloop.math.Kernels;
import csiloop.prediction.Prediction;
import csiloop.radio.Band;
import csiloop.scenario.Deployment;
import csiloop.scenario.Scenario;
import csiloop.v1.Allocation;
import csiloop.v1.Downlink;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.Telemetry;
import csiloop.v1.UplinkGrant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The air of the UEs of a host that has no channel model of its own. */
final class StreamedAir {
    private final List<Integer> ues;
    private final Kernels kernels;
    private final SortedMap<Integer, UeAir> airs = new TreeMap<>();
    private @Nullable Beams onAir;

    StreamedAir(List<Integer> ues, Kernels kernels) {
        this.ues = ues;
        this.kernels = kernels;
    }

    void follow(Deployment changed) {
        airs.forEach((ue, air) -> air.followSnr(changed.ues().get(ue).snrDb()));
    }

    /** Adds the verdicts and observations, and returns the truth behind them. */
    Telemetry add(Downlink.Builder downlink, Step step, Scenario scenario) {
        Deployment deployment = scenario.deployment();
        Telemetry.Builder truth = Telemetry.newBuilder();
        Beams beams = onAir == null
                ? new Beams(deployment.cells(), deployment.carrier().grid().samples())
                : onAir;
        onAir = beams;
        int subframe = downlink.getSubframe();
        if (subframe == 0 || airs.isEmpty()) {
            ues.forEach(ue -> airs.put(ue, deployment.air(ue, downlink.getDrop(), kernels)));
        }
        if (subframe == 0 || BlockFormats.fitIn(scenario.numerology(), subframe)) {
            beams.clear();
            step.allocations().forEach(beams::add);
            airs.values().forEach(air -> air.hear(beams));
        }
        for (Allocation allocation : downlink.getAllocationsList()) {
            UeAir air = Objects.requireNonNull(airs.get(allocation.getUe()));
            downlink.addAllVerdicts(air.decode(subframe, allocation, beams));
            air.probes().ofPrecoders(subframe, allocation).ifPresent(truth::addPrecoders);
        }
        UeAir probed = airs.get(Probes.ueOfMoment(
                deployment.key(downlink.getDrop()), deployment.ues().size(), subframe));
        if (probed != null) {
            truth.setMoment(probed.probes().moment(subframe));
        }
        Set<Integer> granted =
                downlink.getGrantsList().stream().map(UplinkGrant::getUe).collect(Collectors.toSet());
        Step.Due due = step.due();
        Band all = new Band(0, deployment.carrier().grid().samples());
        airs.forEach((ue, air) -> {
            for (int measured = subframe; measured <= subframe + 1; measured++) {
                int at = measured;
                Optional<Step.Measuring> measuring =
                        Optional.ofNullable(due.measuring().get(ue)).filter(each -> each.subframe() == at);
                boolean reports = Objects.equals(due.csi().get(ue), at);
                boolean selects = reports || Objects.equals(due.codewords().get(ue), at);
                if (!selects
                        && measuring.filter(Step.Measuring::regardless).isEmpty()
                        && (at > subframe || !granted.contains(ue))) {
                    continue;
                }
                Observation observation = air.observe(at);
                downlink.addObservations(Payloads.samples(ue, observation, all));
                measuring
                        .map(Step.Measuring::prediction)
                        .filter(unused -> selects)
                        .ifPresent(prediction -> {
                            int end = scenario.subframesPerDrop();
                            if (prediction.seesFuture()) {
                                air.future(at, prediction, end)
                                        .forEach(each -> downlink.addFutures(Payloads.samples(ue, each, all)));
                            }
                            if (reports) {
                                truth.addMeasurements(askForScore(
                                        air.probes().ofReport(at, prediction, end), prediction, observation, downlink));
                            }
                        });
            }
        });
        return truth.build();
    }

    /** Only a UE that predicts knows which channel it chose its report for. */
    private static MeasurementTruth askForScore(
            MeasurementTruth truth, Prediction prediction, Observation observation, Downlink.Builder downlink) {
        if (prediction.holds()) {
            return Probes.scored(truth, observation);
        }
        if (truth.hasAtHorizon()) {
            downlink.putScoredSamples(truth.getUe(), truth.getAtHorizon().getFirstSample());
        }
        return truth;
    }

    /** The truth that {@link #add} returned, with what the host has said of its predictions. */
    static Telemetry completed(Telemetry truth, Telemetry fromHost, Downlink asked) {
        if (asked.getScoredSamplesCount() == 0) {
            return truth;
        }
        Telemetry.Builder whole = truth.toBuilder();
        for (MeasurementTruth said : fromHost.getMeasurementsList()) {
            whole.getMeasurementsBuilderList().stream()
                    .filter(known -> known.getUe() == said.getUe()
                            && said.hasSelectedOn()
                            && asked.containsScoredSamples(said.getUe()))
                    .forEach(known -> known.setSelectedOn(said.getSelectedOn()));
        }
        return whole.build();
    }
}
