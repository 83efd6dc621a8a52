package csiloop.bs.host;

import csiloop.air.FeedbackLink;
import csiloop.air.Impairments;
import csiloop.air.Transit;
import csiloop.air.UplinkAir;
import csiloop.bs.cell.UplinkCell;
import csiloop.coding.Bits;
import csiloop.link.Harq;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import csiloop.record.CodewordStory;
import csiloop.record.Digest;
import csiloop.record.Fate;
import csiloop.record.UplinkRecorder;
import csiloop.report.PackedReport;
import csiloop.report.ReportCoding;
import csiloop.report.UnpackedReport;
import csiloop.scenario.Deployment;
import csiloop.scenario.Scenario;
import csiloop.scenario.UplinkPlan;
import csiloop.uplink.CodewordFormat;
import csiloop.uplink.UplinkCodebook;
import csiloop.uplink.UplinkSchedule;
import csiloop.v1.CsiReport;
import csiloop.v1.Outcome;
import csiloop.v1.Uplink;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;

/** One cell's uplink for one drop: codeword reports over the feedback link, grants, and the signal through the air. */
final class UplinkLoop {
    private record Sent(CodewordStory story, Bits bits) {}

    private record CodewordPath(FeedbackLink link, Transit<Sent> transit) {}

    private final Scenario scenario;
    private final UplinkPlan plan;
    private final RandomKey key;
    private final UplinkCell cell;
    private final UplinkAir air;
    private final UplinkRecorder recorder;
    private final Digest digest;
    private final List<CodewordPath> paths = new ArrayList<>();

    /** By subframe, oldest first: what was granted and not yet sent, and outcomes not yet shown to the cell. */
    private final Queue<UplinkSchedule> granted = new ArrayDeque<>();

    private final Queue<List<Outcome>> withheld = new ArrayDeque<>();

    UplinkLoop(
            Scenario scenario,
            UplinkPlan plan,
            RandomKey key,
            Kernels kernels,
            UplinkRecorder recorder,
            Digest digest) {
        this.scenario = scenario;
        this.plan = plan;
        this.key = key;
        this.recorder = recorder;
        this.digest = digest;
        Deployment deployment = scenario.deployment();
        List<UplinkCodebook> codebooks = new ArrayList<>();
        for (int ue = 0; ue < plan.ues().size(); ue++) {
            codebooks.add(plan.codebook(ue));
            paths.add(new CodewordPath(FeedbackLink.forCodewords(ue, key), new Transit<>()));
        }
        cell = new UplinkCell(plan.settings(), deployment.carrier(), deployment.cqiTable(), codebooks, key);
        air = new UplinkAir(
                plan.settings(),
                deployment.ues(),
                deployment.carrier().grid(),
                deployment.bsAntennas().ports(),
                deployment.cqiTable(),
                key,
                kernels);
    }

    /** Adds the grants and the reports that are due to the step. */
    void step(Step step) throws IOException {
        int subframe = step.subframe();
        for (CodewordPath path : paths) {
            for (Transit.Item<Sent> item : path.transit.takeDue(subframe)) {
                CodewordStory story = item.note().story;
                PackedReport report = item.arrival().report();
                digest.report(story.ue(), item.measuredSubframe(), report);
                UplinkCell.Reception reception =
                        cell.receive(story.ue(), item.measuredSubframe(), report, coding(story.ue()));
                int flipped = report.bits().distance(item.note().bits);
                recorder.codewords(story.arrived(subframe, reception.indices(), flipped, reception.overtaken()));
            }
        }
        List<Outcome> outcomes = subframe < Harq.ROUND_TRIP_SUBFRAMES ? List.of() : withheld.remove();
        outcomes.forEach(digest::outcome);
        UplinkSchedule schedule = cell.step(subframe, outcomes);
        schedule.grants().forEach(digest::grant);
        granted.add(schedule);
        step.grants().addAll(schedule.grants());
        for (int ue = 0; ue < paths.size(); ue++) {
            int measured = scenario.feedback().get(ue).measuredIn(subframe);
            if (measured < scenario.subframesPerDrop() && plan.ues().get(ue).due(measured)) {
                step.due().codewords().put(ue, measured);
            }
        }
    }

    void take(Uplink uplink) throws IOException {
        UplinkSchedule schedule = granted.remove();
        List<UplinkAir.Block> blocks = air.carry(schedule, uplink.getTransmissionsList(), cell);
        recorder.subframe(schedule, blocks);
        blocks.forEach(
                block -> digest.bitErrors(block.grant().getUe(), block.tally().bitErrors()));
        withheld.add(blocks.stream()
                .map(block -> Outcome.newBuilder()
                        .setUe(block.grant().getUe())
                        .setDecoded(block.decoded())
                        .build())
                .toList());
        for (CsiReport message : uplink.getCodewordsList()) {
            enter(message.getUe(), message.getMeasuredSubframe(), PackedReport.of(message));
        }
    }

    void finish() throws IOException {
        withheld.forEach(outcomes -> outcomes.forEach(digest::outcome));
        for (CodewordPath path : paths) {
            for (Transit.Item<Sent> item : path.transit.takeDue(Integer.MAX_VALUE)) {
                recorder.codewords(item.note().story);
            }
        }
    }

    private ReportCoding coding(int ue) {
        return scenario.feedback().get(ue).plan().coding();
    }

    private void enter(int ue, int measured, PackedReport report) throws IOException {
        int subbands = scenario.deployment().carrier().grid().subbands().size();
        UnpackedReport sent = coding(ue)
                .decode(
                        report,
                        new CodewordFormat(
                                subbands, plan.codebook(ue).codewords().size()),
                        key.draws("padding", ue, measured));
        Impairments impairments = scenario.feedback().get(ue).impairments().at(measured);
        Optional<FeedbackLink.Arrival> arrival = paths.get(ue).link.carry(measured, report, sent.layout(), impairments);
        CodewordStory story = CodewordStory.of(
                ue,
                measured,
                CodewordFormat.indices(sent),
                report.bits().length(),
                arrival.isPresent() ? Fate.IN_FLIGHT : Fate.LOST);
        if (arrival.isPresent()) {
            paths.get(ue).transit.add(measured, arrival.get(), new Sent(story, report.bits()));
        } else {
            recorder.codewords(story);
        }
    }
}
