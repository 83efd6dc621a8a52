package csiloop.bs.session;

import static csiloop.wire.SessionEnd.require;

import csiloop.link.Payloads;
import csiloop.math.Logs;
import csiloop.report.PackedReport;
import csiloop.scenario.Scenario;
import csiloop.scenario.UplinkPlan;
import csiloop.v1.Allocation;
import csiloop.v1.ChannelSamples;
import csiloop.v1.CsiReport;
import csiloop.v1.Downlink;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.Outcome;
import csiloop.v1.PrecoderTruth;
import csiloop.v1.Uplink;
import csiloop.v1.UplinkGrant;
import csiloop.v1.UplinkTransmission;
import csiloop.wire.SessionEnd;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** Holds an Uplink against the Downlink that it answers, so that nothing out of range reaches a cell or the recorder. One thread owns it. */
final class UplinkCheck {
    /** A squared cosine, with room for the rounding of float32 precoders. */
    private static final double MAX_SGCS = 1.01;

    /** An entry of a vector of norm 1, with the same room. */
    private static final float MAX_EIGENVECTOR_ENTRY = 1.01f;

    /** 140 dB. Beyond it rounding swamps the noise, and a capacity can come out as NaN. */
    private static final double MAX_SNR = 1e14;

    /** More than the longest layout at the lowest code rate. */
    private static final int MAX_REPORT_BITS = 1 << 22;

    private static final int BLOCKS_PER_UE = 2;

    private final Scenario scenario;
    private final BitSet ues = new BitSet();

    /** The UEs or blocks that one part of the check still expects, or has seen. */
    private final BitSet marks = new BitSet();

    UplinkCheck(Scenario scenario, Set<Integer> ues) {
        this.scenario = scenario;
        ues.forEach(this.ues::set);
    }

    boolean serves(int ue) {
        return ue >= 0 && ues.get(ue);
    }

    void check(Uplink uplink, Downlink answered, Step.Due due) throws SessionEnd {
        int subframe = answered.getSubframe();
        require(
                uplink.getDrop() == answered.getDrop() && uplink.getSubframe() == subframe,
                () -> "expected the Uplink of subframe " + subframe + " in drop " + answered.getDrop() + ", not of "
                        + uplink.getSubframe() + " in " + uplink.getDrop());
        checkOutcomes(uplink, answered);
        require(
                uplink.getAcknowledgedChangesList().equals(answered.getChangesList()),
                () -> "the changes of scheme in subframe " + subframe + " were not acknowledged as sent");
        checkReports(uplink.getReportsList(), due.csi(), subframe);
        checkReports(uplink.getCodewordsList(), due.codewords(), subframe);
        checkTransmissions(uplink, answered);
        for (MeasurementTruth truth : uplink.getTelemetry().getMeasurementsList()) {
            require(serves(truth.getUe()) && usable(truth), () -> "unusable telemetry for UE " + truth.getUe());
        }
        ChannelSamples moment = uplink.getTelemetry().getMoment();
        require(
                !uplink.getTelemetry().hasMoment() || (serves(moment.getUe()) && usable(moment, moment.getUe())),
                () -> "unusable telemetry for UE " + moment.getUe());
        // One for each allocation at most, or a host could weight the mean as it liked.
        marks.clear();
        for (Allocation allocation : answered.getAllocationsList()) {
            marks.set(allocation.getUe());
        }
        for (PrecoderTruth truth : uplink.getTelemetry().getPrecodersList()) {
            require(
                    serves(truth.getUe())
                            && takeMark(truth.getUe())
                            && truth.getSgcs() >= 0
                            && truth.getSgcs() <= MAX_SGCS,
                    () -> "unusable telemetry for UE " + truth.getUe());
        }
    }

    private void checkReports(List<CsiReport> reports, Map<Integer, Integer> measurements, int subframe)
            throws SessionEnd {
        marks.clear();
        for (CsiReport report : reports) {
            int ue = report.getUe();
            require(serves(ue), () -> "a report for UE " + ue + ", which this host does not have");
            require(
                    Objects.equals(measurements.get(ue), report.getMeasuredSubframe()) && !marks.get(ue),
                    () -> "UE " + ue + " has no report on subframe " + report.getMeasuredSubframe() + " due in Uplink "
                            + subframe);
            marks.set(ue);
            require(
                    PackedReport.wellFormed(report),
                    () -> "the report of UE " + ue + " has " + report.getBits().size() + " bytes for "
                            + report.getBitCount() + " bits");
            require(
                    report.getBitCount() <= MAX_REPORT_BITS,
                    () -> "the report of UE " + ue + " has more than " + MAX_REPORT_BITS + " bits");
            require(
                    report.getEigenvectorsCount() == 0
                            || report.getEigenvectorsList().stream()
                                    .allMatch(value -> Math.abs(value) <= MAX_EIGENVECTOR_ENTRY),
                    () -> "the eigenvectors of UE " + ue + " have an entry that is not a number from -1 to 1");
        }
    }

    private void checkTransmissions(Uplink uplink, Downlink answered) throws SessionEnd {
        Map<Integer, UplinkGrant> owed = new TreeMap<>();
        answered.getGrantsList().forEach(grant -> owed.put(grant.getUe(), grant));
        for (UplinkTransmission transmission : uplink.getTransmissionsList()) {
            UplinkGrant grant = owed.remove(transmission.getUe());
            require(
                    grant != null && obeys(transmission, grant),
                    () -> "the transmission of UE " + transmission.getUe()
                            + " has no grant, the wrong size or too much power");
        }
        require(
                owed.isEmpty(),
                () -> "no transmission from UEs " + owed.keySet() + " in subframe " + answered.getSubframe());
    }

    private boolean obeys(UplinkTransmission transmission, UplinkGrant grant) {
        UplinkPlan plan = scenario.uplink().orElseThrow();
        int samples = scenario.deployment().carrier().grid().samplesIn(grant.getSubbandsList());
        int entries = scenario.deployment().ues().get(grant.getUe()).antennas()
                * plan.codebook(grant.getUe()).streams();
        double power = transmission.getPrecodersList().stream()
                        .mapToDouble(value -> value * value)
                        .sum()
                / samples;
        return transmission.getPrecodersCount() == 2 * samples * entries
                && power <= 1.001 * Logs.fromDb(plan.settings().maxBoostDb());
    }

    private void checkOutcomes(Uplink uplink, Downlink answered) throws SessionEnd {
        marks.clear();
        for (Allocation allocation : answered.getAllocationsList()) {
            int first = BLOCKS_PER_UE * allocation.getUe();
            marks.set(first, first + allocation.getBlocksCount());
        }
        for (Outcome outcome : uplink.getOutcomesList()) {
            int block = outcome.getBlock();
            require(
                    serves(outcome.getUe())
                            && block >= 0
                            && block < BLOCKS_PER_UE
                            && takeMark(BLOCKS_PER_UE * outcome.getUe() + block),
                    () -> "an outcome too many for UE " + outcome.getUe() + " in subframe " + answered.getSubframe());
        }
        require(
                marks.isEmpty(),
                () -> "no outcome for [UE, block] "
                        + marks.stream()
                                .mapToObj(mark -> List.of(mark / BLOCKS_PER_UE, mark % BLOCKS_PER_UE))
                                .toList() + " in subframe " + answered.getSubframe());
    }

    private boolean takeMark(int mark) {
        boolean marked = marks.get(mark);
        marks.clear(mark);
        return marked;
    }

    private boolean usable(MeasurementTruth truth) {
        int ue = truth.getUe();
        for (int i = 0; i < truth.getProbesCount(); i++) {
            if (!usable(truth.getProbes(i), ue)) {
                return false;
            }
        }
        return (!truth.hasAtHorizon() || usable(truth.getAtHorizon(), ue))
                && (!truth.hasSelectedOn() || usable(truth.getSelectedOn(), ue))
                && truth.getSnr() >= 0
                && truth.getSnr() <= MAX_SNR;
    }

    private boolean usable(ChannelSamples probe, int ue) {
        int rx = scenario.feedback().get(ue).plan().antennas();
        int tx = scenario.deployment().bsAntennas().ports();
        int samples = scenario.deployment().carrier().grid().samples();
        return Payloads.wellFormed(probe, rx, tx)
                && probe.getFirstSample() >= 0
                && probe.getFirstSample() <= samples - probe.getHCount() / (2 * rx * tx)
                && withinMaxSnr(probe, 2 * rx * tx);
    }

    private static boolean withinMaxSnr(ChannelSamples probe, int floatsPerSample) {
        for (int first = 0; first < probe.getHCount(); first += floatsPerSample) {
            double power = 0;
            for (int i = first; i < first + floatsPerSample; i++) {
                power += (double) probe.getH(i) * probe.getH(i);
            }
            if (power > MAX_SNR * probe.getNoise()) {
                return false;
            }
        }
        return true;
    }
}
