package csiloop.bs.record;

import csiloop.clock.Daemons;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Takes what is to be recorded, and has a thread of its own work it off in the same order. The BS host's thread owns it. */
public final class RecordingQueue implements AutoCloseable {
    /** Waking the thread for each subframe would cost more than it saves. */
    private static final int SUBFRAMES_PER_BATCH = 8;

    /** With so many batches waiting, the host waits too, which bounds the memory. */
    private static final int MAX_BATCHES = 64;

    /** Something to record. Nobody may change what it refers to. */
    public interface Entry {
        void record(Recorder recorder) throws IOException;
    }

    private final Recorder recorder;
    private final Optional<ExecutorService> thread;
    private final Semaphore room = new Semaphore(MAX_BATCHES);
    private List<Entry> batch = new ArrayList<>();
    private int subframes;
    private volatile @Nullable Throwable failure;

    /** Without a thread, each entry is recorded at once. */
    public RecordingQueue(Recorder recorder, boolean hasThread) {
        this.recorder = recorder;
        thread = hasThread
                ? Optional.of(Executors.newSingleThreadExecutor(Daemons.named("recorder")))
                : Optional.empty();
    }

    public void add(Entry entry) throws IOException {
        if (thread.isPresent()) {
            batch.add(entry);
        } else {
            entry.record(recorder);
        }
    }

    /** Call it after each subframe. It throws if an earlier entry has failed. */
    public void tick() throws IOException {
        if (++subframes == SUBFRAMES_PER_BATCH) {
            handOver();
            check();
        }
    }

    /** The recorder, once it has taken all entries so far. It is the caller's until the next one is added. */
    public Recorder caughtUp() {
        handOver();
        room.acquireUninterruptibly(MAX_BATCHES);
        room.release(MAX_BATCHES);
        return recorder;
    }

    /** Throws, once, what an entry has thrown. */
    public void check() throws IOException {
        Throwable problem = failure;
        if (problem == null) {
            return;
        }
        caughtUp();
        failure = null;
        if (problem instanceof IOException cannotWrite) {
            throw cannotWrite;
        } else if (problem instanceof Error error) {
            throw error;
        }
        throw (RuntimeException) problem;
    }

    @Override
    public void close() {
        thread.ifPresent(ExecutorService::shutdown);
    }

    private void handOver() {
        subframes = 0;
        if (!batch.isEmpty()) {
            List<Entry> entries = batch;
            batch = new ArrayList<>(entries.size());
            room.acquireUninterruptibly();
            thread.orElseThrow().execute(() -> workOff(entries));
        }
    }

    private void workOff(List<Entry> entries) {
        try {
            for (int i = 0; i < entries.size() && failure == null; i++) {
                entries.get(i).record(recorder);
            }
        } catch (IOException | RuntimeException | Error problem) {
            failure = problem;
        } finally {
            room.release();
        }
    }
}
