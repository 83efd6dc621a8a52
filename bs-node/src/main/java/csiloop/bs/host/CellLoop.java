package csiloop.bs.host;

import csiloop.bs.cell.Cell;
import csiloop.link.Harq;
import csiloop.math.RandomKey;
import csiloop.record.Digest;
import csiloop.record.Recorder;
import csiloop.scenario.Scenario;
import csiloop.scenario.UeFeedback;
import csiloop.v1.Allocation;
import csiloop.v1.CsiReport;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.Outcome;
import csiloop.v1.Uplink;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * One cell's side of the loop for one drop. Uplinks may come early, so it holds back each report and outcome until the
 * subframe in which the cell may know it.
 */
final class CellLoop {
    private final Scenario scenario;
    private final int drop;
    private final Cell cell;
    private final Recorder recorder;
    private final Digest digest;
    private final SortedMap<Integer, ReportPath> paths = new TreeMap<>();

    /** By subframe, oldest first. */
    private final Queue<List<Outcome>> withheld = new ArrayDeque<>();

    CellLoop(RunPlan plan, int id, int drop, Recorder recorder, Digest digest) {
        this.drop = drop;
        this.recorder = recorder;
        this.digest = digest;
        scenario = plan.scenario();
        RandomKey key = scenario.deployment().key(drop);
        List<UeFeedback> members = plan.uesOf(List.of(id)).stream()
                .map(ue -> scenario.feedback().get(ue.id()))
                .toList();
        cell = new Cell(
                id,
                scenario.deployment().carrier(),
                members.stream().map(UeFeedback::plan).toList(),
                plan.cellSettings(),
                key);
        for (UeFeedback member : members) {
            int ue = member.plan().ue();
            paths.put(ue, new ReportPath(ue, member.impairments(), cell.schemes(ue), key, recorder));
        }
    }

    /** Adds what the cell sends and expects to the step. */
    void step(Step step) throws IOException {
        int subframe = step.subframe();
        digest.subframe(drop, subframe);
        for (Map.Entry<Integer, ReportPath> path : paths.entrySet()) {
            path.getValue().deliver(subframe, cell, digest);
            cell.csi(path.getKey()).ifPresent(csi -> recorder.age(subframe, csi));
        }
        List<Outcome> outcomes = subframe < Harq.ROUND_TRIP_SUBFRAMES ? List.of() : withheld.remove();
        outcomes.forEach(digest::outcome);
        for (Allocation allocation : cell.step(subframe, outcomes)) {
            digest.allocation(allocation);
            path(allocation.getUe()).served(subframe);
            step.allocations().add(allocation);
        }
        step.changes().addAll(cell.indicate(subframe));
        for (int ue : paths.keySet()) {
            int measured = scenario.feedback().get(ue).measuredIn(subframe);
            if (measured < scenario.subframesPerDrop() && cell.schemes(ue).due(measured)) {
                step.due().csi().put(ue, measured);
                if (cell.schemes(ue).onRequest(measured)) {
                    step.csiRequests().add(ue);
                }
            }
        }
    }

    /** Takes its own UEs' part of the answers to the oldest unanswered subframe. */
    void take(Uplink uplink, Map<Integer, MeasurementTruth> truths) throws IOException {
        withheld.add(uplink.getOutcomesList().stream()
                .filter(outcome -> paths.containsKey(outcome.getUe()))
                .toList());
        for (CsiReport report : uplink.getReportsList()) {
            if (paths.containsKey(report.getUe())) {
                path(report.getUe()).enter(report, Optional.ofNullable(truths.get(report.getUe())));
            }
        }
    }

    void finish() throws IOException {
        withheld.forEach(outcomes -> outcomes.forEach(digest::outcome));
        for (ReportPath path : paths.values()) {
            path.finish();
        }
    }

    private ReportPath path(int ue) {
        return Objects.requireNonNull(paths.get(ue));
    }
}
