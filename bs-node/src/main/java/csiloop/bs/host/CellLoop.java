package csiloop.bs.host;

import csiloop.bs.cell.Cell;
import csiloop.link.Harq;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import csiloop.record.Digest;
import csiloop.record.Recorder;
import csiloop.report.SchemePlan;
import csiloop.scenario.Scenario;
import csiloop.scenario.UeFeedback;
import csiloop.v1.Allocation;
import csiloop.v1.CsiReport;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.Outcome;
import csiloop.v1.Uplink;
import csiloop.v1.UplinkGrant;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;

/**
 * One cell's side of the loop for one drop. Uplinks may come early, so it holds back each report and outcome until the
 * subframe in which the cell may know it.
 */
final class CellLoop {
    private final Scenario scenario;
    private final int drop;
    private final Cell cell;
    private final Optional<UplinkLoop> uplinkLoop;
    private final Recorder recorder;
    private final Digest digest;
    private final List<ReportPath> paths = new ArrayList<>();

    /** By subframe, oldest first: what was sent and is not yet answered, and answers not yet shown to the cell. */
    private final Queue<List<Allocation>> unanswered = new ArrayDeque<>();

    private final Queue<List<Outcome>> withheld = new ArrayDeque<>();

    CellLoop(RunPlan plan, int drop, Kernels kernels, Recorder recorder, Digest digest) throws IOException {
        this.drop = drop;
        this.recorder = recorder;
        this.digest = digest;
        scenario = plan.scenario();
        RandomKey key = scenario.deployment().key(drop);
        List<SchemePlan> members =
                scenario.feedback().stream().map(UeFeedback::plan).toList();
        uplinkLoop = scenario.uplink().isPresent()
                ? Optional.of(
                        new UplinkLoop(scenario, scenario.uplink().get(), key, kernels, recorder.uplink(), digest))
                : Optional.empty();
        cell = new Cell(0, scenario.deployment().carrier(), members, plan.cellSettings(), key);
        for (int ue = 0; ue < members.size(); ue++) {
            paths.add(new ReportPath(ue, scenario.feedback().get(ue).impairments(), cell.schemes(ue), key, recorder));
        }
    }

    Step step(int subframe) throws IOException {
        digest.subframe(drop, subframe);
        for (int ue = 0; ue < paths.size(); ue++) {
            paths.get(ue).deliver(subframe, cell, digest);
            cell.csi(ue).ifPresent(csi -> recorder.age(subframe, csi));
        }
        List<Outcome> outcomes = subframe < Harq.ROUND_TRIP_SUBFRAMES ? List.of() : withheld.remove();
        outcomes.forEach(digest::outcome);
        List<Allocation> allocations = cell.step(subframe, outcomes);
        for (Allocation allocation : allocations) {
            digest.allocation(allocation);
            paths.get(allocation.getUe()).served(subframe);
        }
        unanswered.add(allocations);
        List<UplinkGrant> grants = uplinkLoop.isPresent() ? uplinkLoop.get().step(subframe) : List.of();
        return new Step(drop, subframe, allocations, cell.indicate(subframe), grants, reportsDue(subframe));
    }

    private Step.Due reportsDue(int subframe) {
        Step.Due due = new Step.Due(new HashMap<>(), new HashMap<>());
        for (int ue = 0; ue < paths.size(); ue++) {
            int measured = scenario.feedback().get(ue).measuredIn(subframe);
            if (measured < scenario.subframesPerDrop()) {
                if (cell.schemes(ue).due(measured)) {
                    due.csi().put(ue, measured);
                }
                if (uplinkLoop.isPresent() && uplinkLoop.get().due(ue, measured)) {
                    due.codewords().put(ue, measured);
                }
            }
        }
        return due;
    }

    /** Takes the answers of all UEs to the oldest unanswered subframe. Each of its lists is in the order of UE ids. */
    void take(Uplink uplink) throws IOException {
        recorder.subframe(
                uplink.getSubframe(),
                unanswered.remove(),
                uplink.getOutcomesList(),
                uplink.getTelemetry().getPrecodersList());
        withheld.add(uplink.getOutcomesList());
        if (uplinkLoop.isPresent()) {
            uplinkLoop.get().take(uplink);
        }
        Map<Integer, MeasurementTruth> truths = new HashMap<>();
        uplink.getTelemetry().getMeasurementsList().forEach(truth -> truths.put(truth.getUe(), truth));
        for (CsiReport report : uplink.getReportsList()) {
            paths.get(report.getUe()).enter(report, Optional.ofNullable(truths.get(report.getUe())));
        }
    }

    void finish() throws IOException {
        withheld.forEach(outcomes -> outcomes.forEach(digest::outcome));
        for (ReportPath path : paths) {
            path.finish();
        }
        if (uplinkLoop.isPresent()) {
            uplinkLoop.get().finish();
        }
        recorder.endDrop();
    }
}
