package csiloop.bs.host;

import csiloop.math.Kernels;
import csiloop.record.Digest;
import csiloop.record.Recorder;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.util.List;
import java.util.function.LongConsumer;

/** Steps a run as fast as its peers answer. The BS runs ahead of them as far as it can without missing anything. */
final class Lockstep {
    private static final int PROGRESS_EVERY_SUBFRAMES = 100;

    private final RunPlan plan;
    private final UeSessions sessions;
    private final Recorder recorder;
    private final Kernels kernels;
    private final Digest digest = new Digest();
    private long measuredNanos;

    Lockstep(RunPlan plan, UeSessions sessions, Recorder recorder, Kernels kernels) {
        this.kernels = kernels;
        this.plan = plan;
        this.sessions = sessions;
        this.recorder = recorder;
    }

    /** Tells {@code progress} now and then how many subframes are done. */
    void run(LongConsumer progress) throws SessionEnd, IOException {
        for (int drop = 0; drop < plan.scenario().deployment().drops(); drop++) {
            CellLoop loop = new CellLoop(plan, drop, kernels, recorder, digest);
            try {
                runDrop(drop, loop, progress);
            } finally {
                loop.finish();
            }
        }
    }

    private void runDrop(int drop, CellLoop loop, LongConsumer progress) throws SessionEnd, IOException {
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
    String digest() {
        return Digest.ofRun(List.of(digest));
    }
}
