package csiloop.bs.control;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.bs.RunPlan;
import csiloop.bs.ScenarioTree;
import csiloop.bs.loop.RunLoop;
import csiloop.bs.results.ResultFolder;
import csiloop.bs.session.UeSession;
import csiloop.report.scheme.SchemePlan;
import csiloop.scenario.Pacing;
import csiloop.settings.InputException;
import csiloop.settings.RunFailure;
import csiloop.wire.SessionEnd;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads and changes a run from other threads. Whatever touches the run is done by the BS host's thread, between two subframes. */
public final class LiveControl implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger("bs");
    private static final int PATIENCE_S = 30;

    /** In real time a change is worked out while the run goes on, so it holds this much later; longer if that was too soon. */
    private static final long FIRST_LEAD_NS = 100_000_000;

    /** The run is over, or the host's thread did not take up the task in time. */
    static final class Unavailable extends RuntimeException {
        private static final long serialVersionUID = 1;

        Unavailable() {
            super("the run is over, or the BS is too busy to answer");
        }
    }

    private record Run(RunLoop loop, ResultFolder folder) {}

    /** Tells this run from a later one on the same port. */
    private final String id = UUID.randomUUID().toString();

    private final Runnable wake;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final CompletableFuture<Void> closed = new CompletableFuture<>();
    private volatile RunPlan plan;
    private @Nullable Run run;
    private int lastChangeSubframe;

    public LiveControl(RunPlan plan, Runnable wake) {
        this.plan = plan;
        this.wake = wake;
    }

    public RunPlan plan() {
        return plan;
    }

    public void begin(RunLoop loop, ResultFolder folder) {
        run = new Run(loop, folder);
    }

    /** Runs the waiting tasks. The BS host's thread calls it when it is woken. */
    public void serve() {
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
            task.run();
        }
    }

    ObjectNode state() {
        return onHostThread(now ->
                RunState.of(plan.scenario(), now.loop).put("run", id).put("last_change_subframe", lastChangeSubframe));
    }

    /** The resolved scenario with the changes so far, and where its results go. */
    ObjectNode scenario() {
        Path folder = onHostThread(now -> now.folder.path());
        String yaml = plan.yaml();
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("results", folder.toString())
                .put("yaml", yaml);
        json.set("keys", ScenarioTree.of(yaml));
        return json;
    }

    /** Refuses what {@link #change} would refuse now, and changes nothing. */
    void check(JsonNode request) {
        RunPlan current = plan;
        LiveChanges.check(request, current);
        Path file = onHostThread(now -> now.folder.scenarioFile());
        RunPlan changed = LiveChanges.apply(current, file, request, onHostThread(this::earliest));
        var unused = onHostThread(now -> followed(now, changed));
    }

    /** Returns the subframe from which the change holds. */
    synchronized int change(JsonNode request) {
        LiveChanges.check(request, plan);
        Optional<Pacing> pacing = plan.scenario().pacing();
        if (pacing.isEmpty()) {
            return onHostThread(now -> {
                int subframe = earliest(now);
                adopt(now, LiveChanges.apply(plan, now.folder.scenarioFile(), request, subframe), request, subframe);
                return subframe;
            });
        }
        Path file = onHostThread(now -> now.folder.scenarioFile());
        for (long leadNs = FIRST_LEAD_NS; ; leadNs *= 3) {
            int subframe =
                    onHostThread(this::earliest) + (int) (leadNs / pacing.get().tickNs());
            RunPlan changed = LiveChanges.apply(plan, file, request, subframe);
            if (onHostThread(now -> subframe >= earliest(now) && adopt(now, changed, request, subframe))) {
                return subframe;
            }
        }
    }

    @Override
    public void close() {
        closed.complete(null);
    }

    private int earliest(Run now) {
        return Math.max(lastChangeSubframe + 1, now.loop.nextSubframe() + SchemePlan.NOTICE_SUBFRAMES);
    }

    /** Returns the plan, or refuses it if some UE host cannot follow it. */
    private static RunPlan followed(Run now, RunPlan changed) {
        for (UeSession session : now.loop.sessions.all()) {
            if (!session.canFollow(changed.scenario())) {
                throw new InputException(session.name() + " lacks FEATURE_LIVE_CHANGE, or cannot follow this codebook");
            }
        }
        return changed;
    }

    /** Writes the changed scenario to the results first, and only then lets it take effect. */
    private boolean adopt(Run now, RunPlan changed, JsonNode request, int subframe) {
        now.folder.replaceScenario(followed(now, changed).yaml());
        plan = changed;
        lastChangeSubframe = subframe;
        LOG.info("from subframe {}: {}", subframe, SessionEnd.printable(request.toString()));
        return true;
    }

    private <T> T onHostThread(Function<Run, T> work) {
        CompletableFuture<T> result = new CompletableFuture<>();
        AtomicBoolean taken = new AtomicBoolean();
        tasks.add(() -> {
            if (!taken.getAndSet(true)) {
                result.completeAsync(() -> work.apply(Objects.requireNonNull(run)), Runnable::run);
            }
        });
        wake.run();
        CompletableFuture.anyOf(result, closed)
                .exceptionally(problem -> problem)
                .completeOnTimeout(false, PATIENCE_S, TimeUnit.SECONDS)
                .join();
        // Work that has begun is awaited, so that the answer never denies a change that was made.
        if (!taken.getAndSet(true)) {
            throw new Unavailable();
        }
        return RunFailure.join(result);
    }
}
