package csiloop.lab.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.bs.RunPlan;
import csiloop.bs.host.Progress;
import csiloop.bs.record.SummaryText;
import csiloop.bs.results.ResultFolder;
import csiloop.bs.results.TemporaryResults;
import csiloop.external.ExternalCommand;
import csiloop.lab.run.HostLayout;
import csiloop.lab.run.InProcessRun;
import csiloop.math.Kernels;
import csiloop.node.Inputs;
import csiloop.settings.RunFailure;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ObjLongConsumer;

/** Runs what a campaign lacks in this process, several runs at once. One that fails does not stop the others. */
public final class LocalRunner {
    /** A trial run lasts long enough that reports have been made, read and used. */
    private static final int TRIAL_SUBFRAMES = 25;

    private final Campaign campaign;
    private final Set<InProcessRun> running = ConcurrentHashMap.newKeySet();
    private volatile boolean stopped;
    private int done;

    public LocalRunner(Campaign campaign) {
        this.campaign = campaign;
    }

    /** Returns false if it was stopped. */
    public boolean run(int jobs, int shard, int shards) {
        replaceEarlier();
        List<Campaign.Run> missing = campaign.missing(shard, shards);
        // Runs in real time would take each other's cores.
        ExecutorService pool =
                Executors.newFixedThreadPool(campaign.points().stream().anyMatch(Point::realTime) ? 1 : jobs);
        try (Progress progress = new Progress("runs", missing.size())) {
            progress.accept(0);
            RunFailure.join(CompletableFuture.allOf(missing.stream()
                    .map(run ->
                            CompletableFuture.runAsync(() -> attempt(run), pool).thenRun(() -> count(progress)))
                    .toArray(CompletableFuture<?>[]::new)));
        } finally {
            pool.shutdown();
        }
        if (campaign.missing(0, 1).isEmpty()) {
            campaign.store().tidy();
        }
        return !stopped;
    }

    /** If the folder's results are to be overwritten, discards them once a trial has shown that this campaign can run. */
    void replaceEarlier() {
        if (!campaign.store().replaces()) {
            return;
        }
        Map<Optional<ExternalCommand>, Campaign.Run> firstOfProgram = new LinkedHashMap<>();
        campaign.runs().forEach(run -> firstOfProgram.putIfAbsent(run.point().command(), run));
        if (firstOfProgram.size() > 1) {
            firstOfProgram.remove(Optional.<ExternalCommand>empty());
        }
        firstOfProgram.values().forEach(this::tryOut);
        campaign.store().replace();
    }

    private void tryOut(Campaign.Run first) {
        RunPlan plan = planOf(first);
        long enough = plan.scenario().subframesPerDrop() > TRIAL_SUBFRAMES ? TRIAL_SUBFRAMES : 0;
        AtomicBoolean underWay = new AtomicBoolean();
        String why;
        try (TemporaryResults results = TemporaryResults.claim(plan.yaml())) {
            why = SummaryText.reason(play(first, plan, results.folder(), (hosts, done) -> {
                if (done >= enough && !underWay.getAndSet(true)) {
                    hosts.stop();
                }
            }));
        } catch (RuntimeException problem) {
            why = RunFailure.describe(problem);
        }
        if (stopped || !underWay.get()) {
            throw new RunFailure("the first run did not get under way (" + why + "), so "
                    + campaign.store().folder() + " keeps its earlier results");
        }
    }

    /** Any thread may call it. */
    public void stop() {
        stopped = true;
        running.forEach(InProcessRun::stop);
    }

    private synchronized void count(Progress progress) {
        progress.accept(++done);
    }

    private void attempt(Campaign.Run run) {
        RunStore store = campaign.store();
        if (stopped || store.has(run.id())) {
            return;
        }
        try {
            Inputs inputs = campaign.inputsOf(run.point());
            inputs.checkUnchanged();
            RunPlan plan = planOf(run);
            ResultFolder folder = store.begin(run.id(), plan.yaml(), inputs);
            try {
                JsonNode summary = play(run, plan, folder, (hosts, done) -> {});
                // Each run reads the files anew, and must not be kept under the name of their earlier contents.
                inputs.checkUnchanged();
                if (!summary.has("reason")) {
                    store.keep(run.id(), folder);
                } else if (!stopped) {
                    store.fail(run.id(), summary.get("reason").asText());
                }
            } finally {
                folder.delete();
            }
        } catch (IOException | RuntimeException | OutOfMemoryError problem) {
            if (!stopped) {
                store.fail(run.id(), RunFailure.describe(problem));
            }
        }
    }

    private static RunPlan planOf(Campaign.Run run) {
        return RunPlan.of(run.point().settings().with("seed=" + run.seed()));
    }

    private JsonNode play(Campaign.Run run, RunPlan plan, ResultFolder folder, ObjLongConsumer<InProcessRun> progress) {
        InProcessRun hosts = new InProcessRun(
                plan,
                new HostLayout(1, 1, false),
                Kernels.fastest(),
                run.point().command());
        running.add(hosts);
        try (hosts) {
            if (stopped) {
                hosts.stop();
            }
            hosts.prepare();
            return hosts.run(folder, done -> progress.accept(hosts, done));
        } finally {
            running.remove(hosts);
        }
    }
}
