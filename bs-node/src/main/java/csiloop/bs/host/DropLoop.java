package csiloop.bs.host;

import csiloop.math.Kernels;
import csiloop.record.Digest;
import csiloop.record.Recorder;
import csiloop.scenario.Scenario;
import csiloop.v1.Allocation;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.Uplink;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.SortedMap;

/** All the cells of one BS host in one drop, with the uplink if there is one. */
final class DropLoop {
    private final int drop;
    private final Recorder recorder;
    private final List<CellLoop> cells = new ArrayList<>();
    private final Optional<UplinkLoop> uplinkLoop;

    /** By subframe, oldest first. */
    private final Queue<List<Allocation>> unanswered = new ArrayDeque<>();

    /** {@code digests} has one for each cell of the host. */
    DropLoop(RunPlan plan, int drop, Kernels kernels, Recorder recorder, SortedMap<Integer, Digest> digests)
            throws IOException {
        this.drop = drop;
        this.recorder = recorder;
        digests.forEach((cell, digest) -> cells.add(new CellLoop(plan, cell, drop, recorder, digest)));
        Scenario scenario = plan.scenario();
        uplinkLoop = scenario.uplink().isPresent()
                ? Optional.of(new UplinkLoop(
                        scenario,
                        scenario.uplink().get(),
                        scenario.deployment().key(drop),
                        kernels,
                        recorder.uplink(),
                        Objects.requireNonNull(digests.get(0))))
                : Optional.empty();
    }

    Step step(int subframe) throws IOException {
        Step step = Step.empty(drop, subframe);
        for (CellLoop cell : cells) {
            cell.step(step);
        }
        if (uplinkLoop.isPresent()) {
            uplinkLoop.get().step(step);
        }
        unanswered.add(step.allocations());
        return step;
    }

    /** Takes the answers of all UEs to the oldest unanswered subframe. Each of its lists is in the order of UE ids. */
    void take(Uplink uplink) throws IOException {
        recorder.subframe(
                uplink.getSubframe(),
                unanswered.remove(),
                uplink.getOutcomesList(),
                uplink.getTelemetry().getPrecodersList());
        Map<Integer, MeasurementTruth> truths = new HashMap<>();
        uplink.getTelemetry().getMeasurementsList().forEach(truth -> truths.put(truth.getUe(), truth));
        for (CellLoop cell : cells) {
            cell.take(uplink, truths);
        }
        if (uplinkLoop.isPresent()) {
            uplinkLoop.get().take(uplink);
        }
    }

    void finish() throws IOException {
        for (CellLoop cell : cells) {
            cell.finish();
        }
        if (uplinkLoop.isPresent()) {
            uplinkLoop.get().finish();
        }
        recorder.endDrop();
    }
}
