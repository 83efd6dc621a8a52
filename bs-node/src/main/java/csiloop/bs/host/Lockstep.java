package csiloop.bs.host;

import csiloop.math.Kernels;
import csiloop.record.Digest;
import csiloop.record.Recorder;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongConsumer;

/** Steps a run as fast as its peers answer. The BS runs ahead of them as far as it can without missing anything. */
final class Lockstep {
    private static final int PROGRESS_EVERY_SUBFRAMES = 25;

    private final RunPlan plan;
    private final UeSessions sessions;
    private final Recorder recorder;
    private final Kernels kernels;
    private final SortedMap<Integer, Digest> digests = new TreeMap<>();
    private long measuredNanos;

    Lockstep(RunPlan plan, UeSessions sessions, Recorder recorder, Kernels kernels) {
        this.kernels = kernels;
        this.plan = plan;
        plan.cells().forEach(cell -> digests.put(cell, new Digest()));
        this.sessions = sessions;
        this.recorder = recorder;
    }

    /** Tells {@code progress} now and then how many subframes are done. */
    void run(LongConsumer progress) throws SessionEnd, IOException {
        for (int drop = 0; drop < plan.scenario().deployment().drops(); drop++) {
            DropLoop loop = new DropLoop(plan, drop, kernels, recorder, digests);
            try {
                runDrop(drop, loop, progress);
            } finally {
                loop.finish();
            }
        }
    }

    private void runDrop(int drop, DropLoop loop, LongConsumer progress) throws SessionEnd, IOException {
        int subframes = plan.scenario().subframesPerDrop();
        int lookAhead = plan.scenario().lookAheadSubframes();
        long lastNanos = System.nanoTime();
        for (int subframe = 0; subframe < subframes + lookAhead; subframe++) {
            int answered = subframe - lookAhead;
            if (answered >= 0) {
                loop.take(sessions.receive(answered));
                long nowNanos = System.nanoTime();
                measuredNanos += answered >= plan.scenario().warmupSubframes() ? nowNanos - lastNanos : 0;
                lastNanos = nowNanos;
            }
            if (subframe < subframes) {
                sessions.send(loop.step(subframe));
                if (subframe % PROGRESS_EVERY_SUBFRAMES == 0) {
                    progress.accept((long) drop * subframes + subframe);
                }
            }
        }
    }

    /** The wall time that the measured subframes took. */
    double wallS() {
        return measuredNanos / 1e9;
    }

    /** Call it once, after the run. */
    SortedMap<Integer, String> digests() {
        SortedMap<Integer, String> hashes = new TreeMap<>();
        digests.forEach((cell, digest) -> hashes.put(cell, digest.finish()));
        return hashes;
    }
}
