package csiloop.bs.loop;

import csiloop.bs.air.FeedbackLink;
import csiloop.bs.air.UplinkAir;
import csiloop.bs.record.Digest;
import csiloop.bs.record.ReportRecord;
import csiloop.bs.session.Step;
import csiloop.bs.uplink.UplinkCell;
import csiloop.bs.uplink.UplinkSchedule;
import csiloop.link.Harq;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import csiloop.report.ReportCoding;
import csiloop.report.UnpackedReport;
import csiloop.report.scheme.ReportReceiver.Reception;
import csiloop.scenario.Deployment;
import csiloop.scenario.Scenario;
import csiloop.scenario.UplinkPlan;
import csiloop.uplink.CodewordFormat;
import csiloop.uplink.UplinkCodebook;
import csiloop.v1.Outcome;
import csiloop.v1.UplinkTransmission;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One cell's uplink for one drop: codeword reports over the feedback link, grants, and the signal through the air. */
final class UplinkLoop {
    /** The grants of a subframe that were obeyed, and what became of their blocks. */
    record Carried(UplinkSchedule schedule, List<UplinkAir.Block> blocks) {}

    private final UplinkPlan plan;
    private final int drop;
    private final RandomKey key;
    private final UplinkCell cell;
    private final UplinkAir air;
    private final Digest digest;
    private final List<ReportPath> paths = new ArrayList<>();

    /** Oldest first: what was granted and not yet sent. */
    private final Queue<UplinkSchedule> granted = new ArrayDeque<>();

    /** By the subframe in which the cell may know them. */
    private final NavigableMap<Integer, List<Outcome>> withheld = new TreeMap<>();

    private Scenario scenario;

    UplinkLoop(Scenario scenario, UplinkPlan plan, int drop, Kernels kernels, Digest digest) {
        this.scenario = scenario;
        this.plan = plan;
        this.drop = drop;
        this.digest = digest;
        Deployment deployment = scenario.deployment();
        key = deployment.key(drop);
        List<UplinkCodebook> codebooks =
                IntStream.range(0, plan.ues().size()).mapToObj(plan::codebook).toList();
        cell = new UplinkCell(plan.settings(), deployment.carrier(), deployment.cqiTable(), codebooks);
        air = new UplinkAir(
                plan.settings(),
                deployment.ues(),
                deployment.carrier().grid(),
                deployment.bsAntennas().ports(),
                deployment.cqiTable(),
                key,
                kernels);
        IntStream.range(0, codebooks.size()).forEach(ue -> paths.add(newPath(ue)));
    }

    void follow(Scenario changed) {
        scenario = changed;
        air.follow(changed.deployment().ues());
    }

    /** The UEs whose host has left or changed start afresh first. */
    CellStep step(int subframe, List<Integer> restarted) {
        List<ReportRecord> reports = new ArrayList<>();
        for (int ue : restarted) {
            cell.restart(ue);
            reports.addAll(paths.set(ue, newPath(ue)).finish(new ReportRecord.Lost()));
        }
        paths.forEach(path -> path.deliver(subframe, digest, reports));
        List<Outcome> outcomes = withheld.getOrDefault(subframe, List.of());
        withheld.headMap(subframe, true).clear();
        outcomes.forEach(digest::outcome);
        UplinkSchedule schedule = cell.step(subframe, outcomes);
        schedule.grants().forEach(digest::grant);
        granted.add(schedule);
        Map<Integer, Integer> due = new HashMap<>();
        for (int ue = 0; ue < paths.size(); ue++) {
            int measured = scenario.feedback().get(ue).measuredIn(subframe);
            if (measured < scenario.subframesPerDrop() && plan.ues().get(ue).due(measured)) {
                due.put(ue, measured);
            }
        }
        Step.Due reporting = new Step.Due(Map.of(), due, Map.of());
        Step sent = new Step(drop, subframe, List.of(), List.of(), schedule.grants(), List.of(), reporting);
        return new CellStep(sent, reports, CellStep.Held.NONE, List.of());
    }

    /** Takes all that was sent on the oldest grants. A UE whose host is lost has sent nothing, and is left out. */
    Carried carry(List<UplinkTransmission> transmissions) {
        Set<Integer> senders =
                transmissions.stream().map(UplinkTransmission::getUe).collect(Collectors.toSet());
        UplinkSchedule all = granted.remove();
        UplinkSchedule schedule = new UplinkSchedule(
                all.subframe(),
                all.grants().stream()
                        .filter(grant -> senders.contains(grant.getUe()))
                        .toList(),
                all.groups().stream()
                        .map(group -> group.stream()
                                .filter(member -> senders.contains(member.ue()))
                                .toList())
                        .toList());
        List<UplinkAir.Block> blocks = air.carry(schedule, transmissions, cell);
        blocks.forEach(
                block -> digest.bitErrors(block.grant().getUe(), block.tally().bitErrors()));
        withheld.put(
                schedule.subframe() + Harq.ROUND_TRIP_SUBFRAMES,
                blocks.stream()
                        .map(block -> Outcome.newBuilder()
                                .setUe(block.grant().getUe())
                                .setDecoded(block.decoded())
                                .build())
                        .toList());
        return new Carried(schedule, blocks);
    }

    /** Returns the reports that are left. */
    List<ReportRecord> finish() {
        withheld.values().forEach(outcomes -> outcomes.forEach(digest::outcome));
        return paths.stream()
                .flatMap(path -> path.finish(new ReportRecord.InFlight()).stream())
                .toList();
    }

    ReportPath path(int ue) {
        return paths.get(ue);
    }

    /** Only a CRC can reject a report, since a codebook has all 2^bits codewords. */
    private ReportPath newPath(int ue) {
        ReportCoding coding = scenario.feedback().get(ue).plan().coding();
        CodewordFormat format = new CodewordFormat(
                scenario.deployment().carrier().grid().subbands().size(),
                plan.codebook(ue).codewords().size());
        ReportPath.Receiver decoder = (measured, report, earlier) -> Reception.ofCodewords(
                earlier.map(Reception::report)
                        .orElseGet(() -> coding.decode(report, format, key.draws("padding", ue, measured))),
                false);
        return new ReportPath(FeedbackLink.forCodewords(ue, key), decoder, (measured, report, earlier) -> {
            UnpackedReport read = decoder.receive(measured, report, earlier).report();
            return Reception.ofCodewords(
                    read, read.rejection().isEmpty() && cell.receive(ue, measured, CodewordFormat.indices(read)));
        });
    }
}
