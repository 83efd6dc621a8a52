package csiloop.lab.conform.ue;

import csiloop.lab.conform.rig.CaseFailure;
import csiloop.lab.conform.rig.ScriptedChannel;
import csiloop.lab.conform.rig.TestedNode;
import csiloop.lab.conform.rig.Trial;
import csiloop.link.Observation;
import csiloop.link.Payloads;
import csiloop.math.Logs;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.radio.Band;
import csiloop.report.PackedReport;
import csiloop.report.ReportCoding;
import csiloop.report.UnpackedReport;
import csiloop.uplink.CodewordFormat;
import csiloop.uplink.CodewordRule;
import csiloop.uplink.EffectiveChannel;
import csiloop.uplink.UplinkCodebook;
import csiloop.v1.CsiReport;
import csiloop.v1.Downlink;
import csiloop.v1.Goodbye;
import csiloop.v1.UeConfiguration;
import csiloop.v1.UeUplink;
import csiloop.v1.Uplink;
import csiloop.v1.UplinkGrant;
import csiloop.v1.UplinkTransmission;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Grants one UE the uplink, and judges its codewords and the signals that it shapes to them. It assumes mean power control. */
final class UplinkJudge {
    /** Of the effective channel's power. */
    private static final double SHAPE_TOLERANCE = 1e-3;

    private final Trial trial;
    private final List<Band> subbands;
    private final UeConfiguration ue;
    private final UeUplink uplink;
    private final List<ZMatrixRMaj> codewords;
    private final NavigableMap<Integer, int[]> reported = new TreeMap<>();

    private UplinkJudge(Trial trial) {
        this.trial = trial;
        subbands = trial.grid().subbands();
        ue = trial.configuration().getUes(0);
        uplink = ue.getUplink();
        codewords = UplinkCodebook.codewords(
                trial.configuration().getCodewordTables(uplink.getTable()),
                trial.configuration().getPorts());
    }

    static void run(TestedNode node, Trial trial, boolean withGrants) {
        SessionWithUe session = SessionWithUe.accept(node, trial);
        UplinkJudge judge = new UplinkJudge(trial);
        session.configure();
        session.exchange(
                Downlinks.scripted(trial).stream()
                        .map(downlink -> withGrants ? judge.granted(downlink) : downlink)
                        .toList(),
                SessionWithUe.LOOK_AHEAD,
                judge::judge);
        session.link.sayGoodbye(Goodbye.Reason.REASON_COMPLETE);
    }

    private Downlink granted(Downlink downlink) {
        int subframe = downlink.getSubframe();
        if (subframe < uplink.getFirstReportSubframe() + uplink.getDelaySubframes()) {
            return downlink;
        }
        return downlink.toBuilder()
                .clearObservations()
                .addObservations(Payloads.samples(
                        0, observe(subframe), new Band(0, trial.grid().samples())))
                .addGrants(UplinkGrant.newBuilder()
                        .addAllSubbands(List.of(subframe % 2, 3))
                        .setMcs(5)
                        .setBits(1000))
                .build();
    }

    private void judge(Downlink downlink, Uplink answer) {
        int subframe = downlink.getSubframe();
        List<String> due =
                Downlinks.codewordsDue(ue, subframe) ? List.of(ReportCollector.name(0, subframe)) : List.of();
        ReportCollector.requireDue(subframe, "codewords", due, answer.getCodewordsList());
        answer.getCodewordsList().forEach(this::judgeCodewords);
        CaseFailure.requireEqual(
                CaseFailure.place(subframe, "transmissions (their UEs)"),
                downlink.getGrantsList().stream().map(UplinkGrant::getUe).toList(),
                answer.getTransmissionsList().stream()
                        .map(UplinkTransmission::getUe)
                        .toList());
        answer.getTransmissionsList().forEach(sent -> judgeTransmission(subframe, downlink.getGrants(0), sent));
    }

    private void judgeCodewords(CsiReport report) {
        int subframe = report.getMeasuredSubframe();

        CodewordFormat format = new CodewordFormat(subbands.size(), codewords.size());
        ReportCoding coding = ReportCoding.of(ue);
        PackedReport packed = ReportCollector.packed(report);
        UnpackedReport read = coding.decode(packed, format, new RandomKey(0, 0).draws("padding", 0));
        ReportCollector.requireWellFormed(subframe, packed, format, read, coding);
        int[] indices = CodewordFormat.indices(read);
        reported.put(subframe, indices);
        CodewordRule rule = CodewordRule.of(uplink.getSelection());
        for (int i = 0; i < indices.length; i++) {
            ZMatrixRMaj f = effective(
                    observe(subframe), subbands.get(i).first() + subbands.get(i).samples() / 2);
            Search.requireBest(
                    CaseFailure.place(subframe, "codeword[" + i + "]"),
                    IntStream.range(0, codewords.size()),
                    indices[i],
                    1,
                    index -> -rule.cost(f, codewords.get(index)));
        }
    }

    private void judgeTransmission(int subframe, UplinkGrant grant, UplinkTransmission sent) {
        int streams = codewords.get(0).numCols;
        int floats = 2 * ue.getAntennas() * streams;

        CaseFailure.requireEqual(
                CaseFailure.place(subframe, "precoders (their count)"),
                floats * trial.grid().samplesIn(grant.getSubbandsList()),
                sent.getPrecodersCount());
        int[] indices = Objects.requireNonNull(reported.floorEntry(subframe - uplink.getDelaySubframes()))
                .getValue();
        Observation observation = observe(subframe);
        Iterator<Float> values = sent.getPrecodersList().iterator();
        for (int subband : grant.getSubbandsList()) {
            Band band = subbands.get(subband);
            for (int sample = band.first(); sample < band.end(); sample++) {
                ZMatrixRMaj w = new ZMatrixRMaj(ue.getAntennas(), streams);
                Arrays.setAll(w.data, i -> values.next());
                ZMatrixRMaj wanted =
                        EffectiveChannel.rotated(effective(observation, sample), codewords.get(indices[subband]));
                double error = Matrices.power(Matrices.minus(Matrices.times(channel(observation, sample), w), wanted))
                        / Matrices.power(wanted);
                CaseFailure.require(
                        error <= SHAPE_TOLERANCE,
                        CaseFailure.place(subframe, "precoders (sample " + sample + ")"),
                        "H W = F Q, turned toward codeword " + indices[subband],
                        "an error of " + CaseFailure.number(error) + " times its power");
            }
        }
    }

    private Observation observe(int subframe) {
        return ScriptedChannel.observe(trial, 0, 0, subframe);
    }

    private double pathAmplitude(Observation observation) {
        return Math.sqrt(uplink.getTargetNoise() / observation.noise());
    }

    private ZMatrixRMaj channel(Observation observation, int sample) {
        return Matrices.scaled(EffectiveChannel.reciprocal(observation.h(), sample), pathAmplitude(observation));
    }

    /** F = H W. */
    private ZMatrixRMaj effective(Observation observation, int sample) {
        ZMatrixRMaj h = channel(observation, sample);
        double amplitude = Math.min(1 / pathAmplitude(observation), Math.sqrt(Logs.fromDb(uplink.getMaxBoostDb())));
        return Matrices.times(h, Matrices.scaled(EffectiveChannel.precoder(h, codewords.get(0).numCols), amplitude));
    }
}
