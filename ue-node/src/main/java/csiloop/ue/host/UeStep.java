package csiloop.ue.host;

import csiloop.air.Beams;
import csiloop.clock.Workers;
import csiloop.link.Observation;
import csiloop.prediction.Prediction;
import csiloop.report.Report;
import csiloop.ue.device.Device;
import csiloop.v1.CsiReport;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.ReportTiming;
import csiloop.v1.Uplink;
import csiloop.v1.UplinkGrant;
import csiloop.v1.UplinkTransmission;
import csiloop.wire.SessionEnd;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One UE's work in each subframe of a drop. It changes nothing of any other UE's, and keeps what it made until {@link #addTo}. */
final class UeStep {
    final HostedUe ue;
    private final Device device;
    private final UeDownlink downlink;
    private final Beams beams;
    private final AirSource.Decoding decoding = new AirSource.Decoding(new ArrayList<>(), new ArrayList<>());
    private final List<UplinkTransmission> transmissions = new ArrayList<>();

    private int subframe;
    private int measured;
    private boolean reports;
    private boolean sendsCodewords;
    private @Nullable Observation observation;
    private List<Observation> expected = List.of();
    private long startNs;
    private long measuredNs;

    /** The CSI report, the channel behind it if the host knows that, and in real time how long it took to make. */
    private @Nullable CsiReport csi;

    private @Nullable MeasurementTruth truth;
    private @Nullable ReportTiming timing;
    private @Nullable CsiReport codewords;

    UeStep(HostedUe ue, Beams beams) {
        this.ue = ue;
        this.beams = beams;
        downlink = ue.downlink();
        device = ue.device();
    }

    /** Moves on to a subframe, and returns whether the UE has anything to do in it. */
    boolean begin(int next) {
        if (!downlink.named && !ue.reportsIn(next)) {
            return false;
        }
        subframe = next;
        measured = ue.measuredIn(next);
        reports = measured < ue.subframes() && device.due(measured, downlink.csiRequested);
        sendsCodewords = measured < ue.subframes() && ue.codewordsDue(measured);
        decoding.outcomes().clear();
        decoding.precoders().clear();
        transmissions.clear();
        observation = null;
        csi = null;
        truth = null;
        timing = null;
        codewords = null;
        return true;
    }

    /** All UEs take one stage before any takes the next, so that the user's program gets them in one batch. */
    static void takeInStages(List<UeStep> steps) throws SessionEnd {
        for (UeStep step : steps) {
            step.receive();
            step.measure();
            if (step.expects()) {
                step.device.prepareToExpect(step.measured);
            }
        }
        for (UeStep step : steps) {
            step.expect();
            if (step.reports) {
                step.device.prepareToSelect(step.measured, step.expected);
            }
        }
        steps.forEach(UeStep::report);
    }

    /** Those with a report go first, so that no thread starts a long step when the others are nearly done. */
    static void takeAll(List<UeStep> steps, Workers workers) throws SessionEnd {
        List<UeStep> order = steps;
        if (workers.shares(steps.size())) {
            order = new ArrayList<>(steps);
            order.sort(Comparator.comparing(step -> !step.reports));
        }
        workers.forEach(order, UeStep::take);
    }

    /** Adds this UE's part of the answer. */
    void addTo(Uplink.Builder uplink) {
        for (int i = 0; i < decoding.outcomes().size(); i++) {
            uplink.addOutcomes(decoding.outcomes().get(i));
        }
        if (!decoding.precoders().isEmpty()) {
            uplink.getTelemetryBuilder().addAllPrecoders(decoding.precoders());
        }
        if (!transmissions.isEmpty()) {
            uplink.addAllTransmissions(transmissions);
        }
        if (csi != null) {
            uplink.addReports(csi);
        }
        if (truth != null) {
            uplink.getTelemetryBuilder().addMeasurements(truth);
        }
        if (timing != null) {
            uplink.getTimingBuilder().addReports(timing);
        }
        if (codewords != null) {
            uplink.addCodewords(codewords);
        }
    }

    private void take() throws SessionEnd {
        receive();
        measure();
        expect();
        report();
    }

    private boolean expects() {
        return reports || sendsCodewords;
    }

    private void receive() throws SessionEnd {
        ue.air().decode(subframe, downlink, beams, decoding);
        for (UplinkGrant grant : downlink.grants) {
            SessionEnd.require(
                    ue.transmitter().isPresent() && ue.transmitter().get().canSend(subframe, grant),
                    () -> "UE " + grant.getUe()
                            + " has a grant before its first codeword is due, or for a subband that does not exist");
            transmissions.add(
                    ue.transmitter().orElseThrow().transmit(grant, ue.air().observe(subframe, downlink)));
        }
    }

    private void measure() throws SessionEnd {
        boolean measures = measured < ue.subframes() && device.measures(measured);
        if (measures || expects()) {
            startNs = System.nanoTime();
            observation = ue.air().observe(measured, downlink);
            if (measures) {
                device.observe(observation);
            }
        }
    }

    private void expect() throws SessionEnd {
        if (observation == null || !expects()) {
            return;
        }
        Prediction prediction = device.prediction(measured);
        expected = relabelled(
                prediction.seesFuture() ? ue.air().future(measured, prediction, downlink) : device.expect(observation));

        truth = reports ? ue.air().truth(expected.get(0), prediction, downlink).orElse(null) : null;
        measuredNs = System.nanoTime();
    }

    /** Each gets the observation's subframe, by which a mode knows what to report. */
    private List<Observation> relabelled(List<Observation> channels) {
        if (channels.size() == 1 && channels.get(0).subframe() == measured) {
            return channels;
        }
        return channels.stream()
                .map(each -> new Observation(measured, each.h(), each.noise()))
                .toList();
    }

    private void report() {
        if (observation != null && reports) {
            reportOn(observation);
        }
        if (sendsCodewords) {
            codewords = ue.transmitter().orElseThrow().report(expected.get(0));
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void reportOn(Observation now) {
        Report selected = device.select(now, expected);
        long selectedNs = System.nanoTime();
        csi = device.encode(selected, measured);
        if (!device.prediction(measured).holds() && expected.get(0).h() == now.h()) {
            csi = csi.toBuilder().setUnpredicted(true).build();
        }
        if (ue.timed()) {
            timing = ReportTiming.newBuilder()
                    .setEncodeNs(System.nanoTime() - selectedNs)
                    .setSelectNs(selectedNs - measuredNs)
                    .setMeasureNs(measuredNs - startNs)
                    .setUe(device.ue().id())
                    .build();
        }
    }
}
