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
import csiloop.v1.UplinkGrant;
import csiloop.v1.UplinkTransmission;
import csiloop.wire.SessionEnd;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One UE's work in one subframe. It changes nothing of any other UE's.
 */
final class UeStep {
    private final HostedUe ue;
    private final Device device;
    private final int subframe;
    private final int measured;
    private final UeDownlink downlink;
    private final Beams beams;
    private final boolean reports;
    private final boolean sendsCodewords;
    private final List<UplinkTransmission> transmissions = new ArrayList<>(0);
    private UeAnswer.Decoding decoding = UeAnswer.Decoding.NOTHING;
    private @Nullable Observation observation;
    private List<Observation> expected = List.of();
    private Optional<MeasurementTruth> truth = Optional.empty();
    private long startNs;
    private long measuredNs;

    UeStep(HostedUe ue, int subframe, Beams beams) {
        this.ue = ue;
        this.subframe = subframe;
        downlink = ue.downlink();
        this.beams = beams;
        device = ue.device();
        measured = ue.measuredIn(subframe);
        reports = measured < ue.subframes() && device.due(measured, downlink.csiRequested);
        sendsCodewords = measured < ue.subframes() && ue.codewordsDue(measured);
    }

    /** All UEs take one stage before any takes the next, so that the user's program gets them in one batch. */
    static List<UeAnswer> takeInStages(List<UeStep> steps) throws SessionEnd {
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
        return steps.stream().map(UeStep::report).toList();
    }

    /** Those with a report go first, so that no thread starts a long step when the others are nearly done. */
    static List<UeAnswer> takeAll(List<UeStep> steps, Workers workers) throws SessionEnd {
        if (!workers.shares(steps.size())) {
            return workers.map(steps, UeStep::take);
        }
        List<UeStep> longestFirst = new ArrayList<>(steps);
        longestFirst.sort(Comparator.comparing(step -> !step.reports));
        List<UeAnswer> answers = workers.map(longestFirst, UeStep::take);
        answers.sort(Comparator.comparingInt(UeAnswer::ue));
        return answers;
    }

    private UeAnswer take() throws SessionEnd {
        receive();
        measure();
        expect();
        return report();
    }

    private boolean expects() {
        return reports || sendsCodewords;
    }

    private void receive() throws SessionEnd {
        decoding = ue.air().decode(subframe, downlink, beams);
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

    /** Each expected channel has the observation's subframe, by which a mode knows what to report. */
    private void expect() throws SessionEnd {
        if (observation == null || !expects()) {
            return;
        }
        Prediction prediction = device.prediction(measured);
        expected = new ArrayList<>(
                prediction.seesFuture() ? ue.air().future(measured, prediction, downlink) : device.expect(observation));
        expected.replaceAll(each -> new Observation(measured, each.h(), each.noise()));
        truth = reports ? ue.air().truth(expected.get(0), prediction, downlink) : Optional.empty();
        measuredNs = System.nanoTime();
    }

    private UeAnswer report() {
        return new UeAnswer(
                device.ue().id(),
                decoding,
                transmissions,
                observation != null && reports ? Optional.of(reportOn(observation)) : Optional.empty(),
                sendsCodewords
                        ? Optional.of(ue.transmitter().orElseThrow().report(expected.get(0)))
                        : Optional.empty());
    }

    @SuppressWarnings("ReferenceEquality")
    private UeAnswer.TimedReport reportOn(Observation now) {
        Report selected = device.select(now, expected);
        long selectedNs = System.nanoTime();
        CsiReport encoded = device.encode(selected, measured);
        if (!device.prediction(measured).holds() && expected.get(0).h() == now.h()) {
            encoded = encoded.toBuilder().setUnpredicted(true).build();
        }
        return new UeAnswer.TimedReport(
                encoded,
                truth,
                ue.timed()
                        ? Optional.of(ReportTiming.newBuilder()
                                .setEncodeNs(System.nanoTime() - selectedNs)
                                .setSelectNs(selectedNs - measuredNs)
                                .setMeasureNs(measuredNs - startNs)
                                .setUe(device.ue().id())
                                .build())
                        : Optional.empty());
    }
}
