package csiloop.bs.loop;

import csiloop.bs.RunPlan;
import csiloop.bs.record.Digest;
import csiloop.bs.record.RecordingQueue;
import csiloop.bs.session.Step;
import csiloop.bs.session.UeSessions;
import csiloop.clock.WallClock;
import csiloop.clock.Workers;
import csiloop.math.Kernels;
import csiloop.scenario.Scenario;
import csiloop.wire.Connections;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** Steps the drops of a run, in lockstep or in real time. */
public abstract sealed class RunLoop permits Lockstep, RealTimeLoop {
    private static final int PROGRESS_EVERY_SUBFRAMES = 25;

    /**
     * What a run is made of.
     *
     * @param plan gives the scenario with the live changes so far
     * @param progress is told now and then how many subframes are done
     */
    public record Parts(
            Supplier<RunPlan> plan,
            Connections network,
            WallClock clock,
            UeSessions sessions,
            RecordingQueue recording,
            Workers workers,
            Kernels kernels,
            LongConsumer progress) {}

    public final Parts parts;
    public final UeSessions sessions;
    final WallClock clock;

    /** The wall time that the measured subframes took. */
    public long measuredNs;

    private final SortedMap<Integer, Digest> digests;
    private int drop;
    private int nextSubframe;
    private boolean begun;

    RunLoop(Parts parts) {
        this.parts = parts;
        sessions = parts.sessions;
        clock = parts.clock;
        digests = freshDigests();
    }

    /** Called once all UEs have attached. */
    void prepare() throws SessionEnd, IOException {}

    abstract void runDrop(DropLoop loop) throws SessionEnd, IOException;

    TimingListener timingListener() {
        return TimingListener.NONE;
    }

    /** Calls {@code underWay} when nothing more can keep the first subframe from being sent. */
    public final void run(Runnable underWay) throws SessionEnd, IOException {
        sessions.gather();
        prepare();
        sessions.requireAll();
        sessions.gather();
        underWay.run();
        sessions.begin();
        begun = true;
        for (drop = 0; drop < scenario().deployment().drops(); drop++) {
            DropLoop loop = new DropLoop(
                    parts.plan.get(), drop, parts.kernels, parts.workers, parts.recording, digests, timingListener());
            try {
                runDrop(loop);
            } finally {
                loop.finish();
            }
        }
    }

    /** Schedules a subframe, after any change of plan or of hosts. */
    final Step step(DropLoop loop, int subframe) throws SessionEnd, IOException {
        loop.follow(parts.plan.get());
        if (begun) {
            sessions.requireAny();
            nextSubframe = subframe + 1;
            if (subframe % PROGRESS_EVERY_SUBFRAMES == 0) {
                parts.progress.accept((long) drop * scenario().subframesPerDrop() + subframe);
            }
        }
        List<Integer> changedHands = sessions.takeChangedHands();
        return loop.step(subframe, subframe == 0 ? List.of() : changedHands);
    }

    final Scenario scenario() {
        return parts.plan.get().scenario();
    }

    final SortedMap<Integer, Digest> freshDigests() {
        SortedMap<Integer, Digest> fresh = new TreeMap<>();
        parts.plan.get().cells().forEach(cell -> fresh.put(cell, new Digest()));
        return fresh;
    }

    public final boolean begun() {
        return begun;
    }

    public final int drop() {
        return drop;
    }

    public final int nextSubframe() {
        return nextSubframe;
    }

    /** Call it once, after the run. */
    public final SortedMap<Integer, String> digests() {
        SortedMap<Integer, String> hashes = new TreeMap<>();
        digests.forEach((cell, digest) -> hashes.put(cell, digest.finish()));
        return hashes;
    }
}
