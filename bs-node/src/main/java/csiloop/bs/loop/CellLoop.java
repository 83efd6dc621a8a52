package csiloop.bs.loop;

import csiloop.bs.RunPlan;
import csiloop.bs.air.FeedbackLink;
import csiloop.bs.cell.Cell;
import csiloop.bs.cell.SentAllocation;
import csiloop.bs.record.Digest;
import csiloop.bs.record.ReportRecord;
import csiloop.bs.session.Step;
import csiloop.bs.traffic.FileRecord;
import csiloop.math.RandomKey;
import csiloop.prediction.Prediction;
import csiloop.report.Csi;
import csiloop.report.scheme.ReportReceiver;
import csiloop.report.scheme.SchemeHistory;
import csiloop.report.scheme.SchemePlan;
import csiloop.scenario.Scenario;
import csiloop.v1.Allocation;
import csiloop.v1.SchemeChange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** One cell's downlink for one drop: the paths of its UEs' reports, and the cell itself. It shares nothing with another's. */
final class CellLoop {
    final int id;
    private final RandomKey key;
    private final int drop;
    private final Cell cell;
    private final Digest digest;

    /** In the order of UE ids. */
    private final Map<Integer, ReportPath> paths = new LinkedHashMap<>();

    private final int[] ues;
    private Scenario scenario;

    CellLoop(RunPlan plan, int id, int drop, Digest digest) {
        this.id = id;
        this.drop = drop;
        this.digest = digest;
        scenario = plan.scenario();
        key = scenario.deployment().key(drop);
        List<SchemePlan> members = plan.uesOf(List.of(id)).stream()
                .map(ue -> scenario.feedback().get(ue.id()).plan())
                .toList();
        cell = new Cell(id, scenario.deployment().carrier(), members, plan.cellSettings(), key);
        members.forEach(member -> openPath(member.ue()));
        ues = members.stream().mapToInt(SchemePlan::ue).toArray();
    }

    void follow(Scenario changed) {
        scenario = changed;
        paths.keySet().forEach(ue -> cell.follow(changed.feedback().get(ue).plan()));
    }

    /**
     * Steps the cell.
     *
     * @param restarted its UEs whose host has left or changed, which start afresh
     * @param answered the allocations whose time of feedback has come
     */
    CellStep step(int subframe, List<Integer> restarted, List<SentAllocation> answered) {
        List<ReportRecord> reports = new ArrayList<>();
        List<SchemeChange> changes = new ArrayList<>();
        for (int ue : restarted) {
            reports.addAll(path(ue).finish(new ReportRecord.Lost()));
            changes.add(cell.restart(ue, subframe));
            openPath(ue);
        }
        digest.subframe(drop, subframe);
        paths.values().forEach(path -> path.deliver(subframe, digest, reports));
        answered.forEach(each -> each.outcomes().forEach(digest::outcome));
        List<Allocation> allocations = cell.step(subframe, answered);
        for (Allocation allocation : allocations) {
            digest.allocation(allocation);
            path(allocation.getUe()).served(subframe).ifPresent(reports::add);
        }
        changes.addAll(cell.indicate(subframe));
        Map<Integer, Integer> due = new HashMap<>();
        List<Integer> requests = new ArrayList<>();
        Map<Integer, Step.Measuring> measuring = new HashMap<>();
        CellStep.Held held = new CellStep.Held(ues, new Csi[ues.length]);
        for (int place = 0; place < ues.length; place++) {
            int ue = ues[place];
            held.csi()[place] = cell.csi(ue);
            int measured = scenario.feedback().get(ue).measuredIn(subframe);
            if (measured >= scenario.subframesPerDrop()) {
                continue;
            }
            SchemeHistory schemes = cell.schemes(ue);
            if (schemes.due(measured) && (!schemes.onRequest(measured) || cell.wantsCsi(ue))) {
                due.put(ue, measured);
                if (schemes.onRequest(measured)) {
                    requests.add(ue);
                }
            }
            Prediction prediction = schemes.prediction(measured);
            if (due.containsKey(ue) || !prediction.isPlain()) {
                measuring.put(ue, new Step.Measuring(measured, prediction, schemes.measures(measured)));
            }
        }
        return new CellStep(
                new Step(
                        drop,
                        subframe,
                        allocations,
                        changes,
                        List.of(),
                        requests,
                        new Step.Due(due, Map.of(), measuring)),
                reports,
                held,
                cell.takeFiles());
    }

    /** Takes the outcomes that the cell has not seen, and returns the reports that are left. */
    List<ReportRecord> finish(List<SentAllocation> answered) {
        answered.forEach(each -> each.outcomes().forEach(digest::outcome));
        return paths.values().stream()
                .flatMap(path -> path.finish(new ReportRecord.InFlight()).stream())
                .toList();
    }

    /** The same for the files. */
    List<FileRecord> finishFiles(List<SentAllocation> answered) {
        return cell.finish(answered);
    }

    Prediction prediction(int ue, int subframe) {
        return cell.schemes(ue).prediction(subframe);
    }

    ReportPath path(int ue) {
        return Objects.requireNonNull(paths.get(ue));
    }

    private void openPath(int ue) {
        paths.put(
                ue,
                new ReportPath(
                        new FeedbackLink(ue, key, scenario.numerology()),
                        new ReportReceiver(cell.schemes(ue), key)::receive,
                        (measured, report, earlier) -> cell.receive(ue, measured, report, earlier)));
    }
}
