package csiloop.clock;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;

/**
 * Shares independent pieces of work between the calling thread and some helpers. Which thread takes which piece is left to chance, so
 * a piece may change only what is its own. One thread owns it.
 */
public final class Workers implements AutoCloseable {
    /** Waking a helper takes some tens of microseconds, so less work than this is not shared. */
    private static final long LEAST_SHARED_NS = 300_000;

    /** The work on one piece. */
    public interface Task<T, R, E extends Exception> {
        R run(T piece) throws E;
    }

    /** The same without a result. */
    public interface Action<T, E extends Exception> {
        void run(T piece) throws E;
    }

    private interface ByNumber<E extends Exception> {
        void run(int piece) throws E;
    }

    private final int threads;
    private final ExecutorService helpers;

    /** A running mean. At first it is so high that the work is shared. */
    private double pieceNs = LEAST_SHARED_NS;

    public Workers(int threads) {
        this.threads = threads;
        helpers = Executors.newFixedThreadPool(Math.max(1, threads - 1), Daemons.named("worker"));
    }

    public int threads() {
        return threads;
    }

    /** Whether it would now share so many pieces. */
    public boolean shares(int pieces) {
        return Math.min(threads, pieces) > 1 && pieceNs * pieces >= LEAST_SHARED_NS;
    }

    /** The results in a new list, in the order of the pieces. It fails as {@link #forEach} does. */
    public <T, R, E extends Exception> List<R> map(List<T> pieces, Task<T, R, E> task) throws E {
        List<R> results = new ArrayList<>(Collections.nCopies(pieces.size(), null));
        run(pieces.size(), piece -> results.set(piece, task.run(pieces.get(piece))));
        return results;
    }

    /** If several fail, it throws what the first did, as one thread would. */
    public <T, E extends Exception> void forEach(List<T> pieces, Action<T, E> action) throws E {
        run(pieces.size(), piece -> action.run(pieces.get(piece)));
    }

    private <E extends Exception> void run(int pieces, ByNumber<E> action) throws E {
        if (shares(pieces)) {
            share(pieces, action);
            return;
        }
        long startNs = System.nanoTime();
        for (int piece = 0; piece < pieces; piece++) {
            action.run(piece);
        }
        learn(startNs, pieces);
    }

    @Override
    public void close() {
        helpers.shutdown();
    }

    @SuppressWarnings("unchecked")
    private <E extends Exception> void share(int pieces, ByNumber<E> action) throws E {
        AtomicInteger next = new AtomicInteger();
        Semaphore done = new Semaphore(0);
        NavigableMap<Integer, Throwable> failures = new ConcurrentSkipListMap<>();
        IntSupplier work = () -> {
            int taken = 0;
            for (int piece; (piece = next.getAndIncrement()) < pieces; taken++) {
                try {
                    action.run(piece);
                } catch (Throwable problem) {
                    failures.put(piece, problem);
                }
            }
            done.release(taken);
            return taken;
        };
        for (int helper = 1; helper < Math.min(threads, pieces); helper++) {
            helpers.execute(() -> {
                int unused = work.getAsInt();
            });
        }
        long startNs = System.nanoTime();
        learn(startNs, work.getAsInt());
        // A helper that has not woken by now has taken nothing, and is not waited for.
        done.acquireUninterruptibly(pieces);
        if (!failures.isEmpty()) {
            Throwable first = failures.firstEntry().getValue();
            if (first instanceof Error error) {
                throw error;
            }
            throw (E) first;
        }
    }

    private void learn(long startNs, int pieces) {
        if (pieces > 0) {
            pieceNs += ((double) (System.nanoTime() - startNs) / pieces - pieceNs) / 16;
        }
    }
}
