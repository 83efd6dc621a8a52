package csiloop.bs.loop;

import csiloop.air.Impairments;
import csiloop.air.UeRadio;
import csiloop.bs.RunPlan;
import csiloop.bs.cell.SentAllocation;
import csiloop.bs.record.Count;
import csiloop.bs.record.Digest;
import csiloop.bs.record.Recorder;
import csiloop.bs.record.RecordingQueue;
import csiloop.bs.record.ReportRecord;
import csiloop.bs.session.Step;
import csiloop.bs.traffic.FileRecord;
import csiloop.clock.Workers;
import csiloop.math.Kernels;
import csiloop.report.Csi;
import csiloop.scenario.Scenario;
import csiloop.v1.Allocation;
import csiloop.v1.ChannelSamples;
import csiloop.v1.Outcome;
import csiloop.v1.PrecoderTruth;
import csiloop.v1.Uplink;
import csiloop.v1.UplinkTransmission;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * All the cells of one BS host in one drop, with the uplink if there is one. It steps them, and hands what they return to the
 * recorder. Answers may come early, so it holds each outcome back until its time of feedback.
 */
final class DropLoop {
    /** A subframe that was sent, and what has been answered to it so far. Its allocations are by UE, in the order sent. */
    private record Open(
            Map<Integer, SentAllocation> allocations,
            List<CellStep> steps,
            List<PrecoderTruth> precoders,
            List<ChannelSamples> moments,
            List<UplinkTransmission> transmissions) {
        void record(int subframe, Recorder recorder) throws IOException {
            precoders.sort(Comparator.comparingInt(PrecoderTruth::getUe));
            recorder.subframe(subframe, allocations.values(), precoders);
            for (ChannelSamples moment : moments) {
                for (CellStep step : steps) {
                    Csi held = step.held().of(moment.getUe());
                    if (held != null) {
                        recorder.held(subframe, held, moment);
                    }
                }
            }
        }
    }

    private final int drop;
    private final RecordingQueue recording;
    private final Workers workers;
    private final TimingListener timingListener;
    private final SortedMap<Integer, CellLoop> cells = new TreeMap<>();
    private final Optional<UplinkLoop> uplinkLoop;
    private final NavigableMap<Integer, Open> unrecorded = new TreeMap<>();

    /** By their time of feedback. */
    private final SortedMap<Integer, List<SentAllocation>> awaitingFeedback = new TreeMap<>();

    private RunPlan plan;
    private int lookAheadSubframes;

    /** {@code digests} has one for each cell of the host. */
    DropLoop(
            RunPlan plan,
            int drop,
            Kernels kernels,
            Workers workers,
            RecordingQueue recording,
            SortedMap<Integer, Digest> digests,
            TimingListener timingListener) {
        this.plan = plan;
        this.drop = drop;
        this.recording = recording;
        this.workers = workers;
        this.timingListener = timingListener;
        digests.forEach((cell, digest) -> cells.put(cell, new CellLoop(plan, cell, drop, digest)));
        Scenario scenario = plan.scenario();
        lookAheadSubframes = plan.lookAheadSubframes();
        uplinkLoop = scenario.uplink()
                .map(uplink -> new UplinkLoop(scenario, uplink, drop, kernels, Objects.requireNonNull(digests.get(0))));
    }

    /** Takes up any live change. */
    void follow(RunPlan current) {
        if (!current.yaml().equals(plan.yaml())) {
            plan = current;
            lookAheadSubframes = current.lookAheadSubframes();
            cells.values().forEach(cell -> cell.follow(current.scenario()));
            uplinkLoop.ifPresent(loop -> loop.follow(current.scenario()));
        }
    }

    int lookAheadSubframes() {
        return lookAheadSubframes;
    }

    /** The UEs that have changed hands start afresh first. */
    Step step(int subframe, List<Integer> changedHands) throws IOException {
        List<SentAllocation> due = Objects.requireNonNullElse(awaitingFeedback.remove(subframe), List.of());
        due.forEach(sent -> timingListener.outcomesDue(
                sent.subframe(),
                sent.allocation().getBlocksCount(),
                sent.outcomes().size()));
        Map<Integer, List<SentAllocation>> answered = byCell(due);
        List<CellStep> steps = workers.map(
                List.copyOf(cells.values()),
                cell -> cell.step(
                        subframe,
                        changedHands.isEmpty()
                                ? changedHands
                                : changedHands.stream()
                                        .filter(ue -> cellOf(ue) == cell.id)
                                        .toList(),
                        answered.getOrDefault(cell.id, List.of())));
        uplinkLoop.ifPresent(loop -> steps.add(loop.step(subframe, changedHands)));
        List<Step> parts = new ArrayList<>(steps.size());
        for (CellStep step : steps) {
            record(step.reports());
            recording.add(recorder -> {
                for (Csi held : step.held().csi()) {
                    if (held != null) {
                        recorder.age(subframe, held);
                    }
                }
                recorder.files(step.files());
            });
            parts.add(step.sent());
        }
        Step step = Step.joined(parts);
        Open open = new Open(new LinkedHashMap<>(), steps, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (Allocation allocation : step.allocations()) {
            SentAllocation sent = new SentAllocation(subframe, allocation, new ArrayList<>(2));
            open.allocations.put(allocation.getUe(), sent);
            awaitingFeedback
                    .computeIfAbsent(allocation.getFeedbackSubframe(), unused -> new ArrayList<>())
                    .add(sent);
        }
        unrecorded.put(subframe, open);
        return step;
    }

    /** Takes all of one host's answer but its reports. */
    void collect(Uplink uplink) {
        Open open = Objects.requireNonNull(unrecorded.get(uplink.getSubframe()));
        for (Outcome outcome : uplink.getOutcomesList()) {
            List<Outcome> outcomes = Objects.requireNonNull(open.allocations.get(outcome.getUe()))
                    .outcomes();
            outcomes.add(outcome);
            outcomes.sort(Comparator.comparingInt(Outcome::getBlock));
        }
        open.precoders.addAll(uplink.getTelemetry().getPrecodersList());
        if (uplink.getTelemetry().hasMoment()) {
            open.moments.add(uplink.getTelemetry().getMoment());
        }
        open.transmissions.addAll(uplink.getTransmissionsList());
    }

    /** Records the subframes that no host will answer any more. */
    void closeBefore(int subframe) throws IOException {
        while (!unrecorded.isEmpty() && unrecorded.firstKey() < subframe) {
            int oldest = unrecorded.firstKey();
            Open open = Objects.requireNonNull(unrecorded.remove(oldest));
            recording.add(recorder -> open.record(oldest, recorder));
            if (uplinkLoop.isPresent()) {
                UplinkLoop.Carried carried = uplinkLoop.get().carry(open.transmissions);
                recording.add(recorder -> recorder.uplink().subframe(carried.schedule(), carried.blocks()));
            }
            recording.tick();
        }
    }

    /** A CSI report has really arrived, or a relay's note on one. */
    void enter(SentReport report) throws IOException {
        if (report.note().isPresent()) {
            recording.add(recorder -> recorder.count(Count.REPORTS_RELAYED, report.subframe()));
        }
        if (report.report().getUnpredicted()
                && !report.announces(plan.scenario().subframesPerDrop())) {
            recording.add(recorder -> recorder.count(Count.REPORTS_UNPREDICTED, report.subframe()));
        }
        record(path(report.ue()).enter(report, impairments(report)));
    }

    /** A CSI report was sent, and its datagram may still arrive. */
    void hold(SentReport report) {
        path(report.ue()).hold(report, impairments(report));
    }

    /** That datagram will not arrive. Returns whether there was such a report. */
    boolean giveUp(int ue, int measuredSubframe) throws IOException {
        List<ReportRecord> lost = path(ue).giveUp(measuredSubframe);
        record(lost);
        return !lost.isEmpty();
    }

    void enterCodewords(List<SentReport> codewords) throws IOException {
        for (SentReport report : codewords) {
            if (report.note().isPresent()) {
                recording.add(recorder -> recorder.count(Count.REPORTS_RELAYED, report.subframe()));
            }
            if (!report.announces(plan.scenario().subframesPerDrop())
                    && Objects.requireNonNull(cells.get(0))
                            .prediction(report.ue(), report.subframe())
                            .seesFuture()) {
                recording.add(recorder -> recorder.count(Count.REPORTS_FORESEEN, report.subframe()));
            }
            record(uplinkLoop.orElseThrow().path(report.ue()).enter(report, impairments(report)));
        }
    }

    void finish() throws IOException {
        Map<Integer, List<SentAllocation>> answered =
                byCell(awaitingFeedback.values().stream().flatMap(List::stream).toList());
        for (Map.Entry<Integer, CellLoop> cell : cells.entrySet()) {
            List<SentAllocation> own = answered.getOrDefault(cell.getKey(), List.of());
            record(cell.getValue().finish(own));
            List<FileRecord> files = cell.getValue().finishFiles(own);
            recording.add(recorder -> recorder.files(files));
        }
        record(uplinkLoop.map(UplinkLoop::finish).orElse(List.of()));
        Recorder recorder = recording.caughtUp();
        for (UeRadio ue : plan.uesOf(plan.cells())) {
            plan.scenario()
                    .deployment()
                    .placement(ue.id(), drop)
                    .ifPresent(placement -> recorder.placed(ue.id(), placement));
        }
        recorder.endDrop();
        recording.check();
    }

    private void record(List<ReportRecord> reports) throws IOException {
        if (reports.isEmpty()) {
            return;
        }
        reports.forEach(timingListener::ended);
        recording.add(recorder -> {
            for (ReportRecord report : reports) {
                if (report.sent().scheme().isPresent()) {
                    recorder.report(report);
                } else {
                    recorder.uplink().codewords(report);
                }
            }
        });
    }

    private ReportPath path(int ue) {
        return Objects.requireNonNull(cells.get(cellOf(ue))).path(ue);
    }

    private Impairments impairments(SentReport report) {
        return plan.scenario().feedback().get(report.ue()).impairments().at(report.subframe());
    }

    private static Map<Integer, List<SentAllocation>> byCell(List<SentAllocation> allocations) {
        Map<Integer, List<SentAllocation>> byCell = new HashMap<>();
        for (SentAllocation sent : allocations) {
            byCell.computeIfAbsent(sent.allocation().getCell(), cell -> new ArrayList<>())
                    .add(sent);
        }
        return byCell;
    }

    private int cellOf(int ue) {
        return plan.scenario().deployment().ues().get(ue).cell();
    }
}
