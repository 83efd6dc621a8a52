package csiloop.lab.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.bs.host.RunPlan;
import csiloop.cli.Progress;
import csiloop.external.ExternalCommand;
import csiloop.lab.run.HostLayout;
import csiloop.lab.run.InProcessRun;
import csiloop.math.Kernels;
import csiloop.record.ResultFolder;
import csiloop.settings.RunFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Runs what a campaign lacks in this process, several runs at once. One that fails does not stop the others. */
public final class LocalRunner {
    private final Campaign campaign;
    private final Optional<ExternalCommand> command;
    private final Set<InProcessRun> running = ConcurrentHashMap.newKeySet();
    private volatile boolean stopped;
    private int done;

    public LocalRunner(Campaign campaign, Optional<ExternalCommand> command) {
        this.campaign = campaign;
        this.command = command;
    }

    /** Returns false if it was stopped. */
    public boolean run(int jobs, int shard, int shards) {
        List<Campaign.Run> missing = campaign.missing(shard, shards);
        // Runs in real time would take each other's cores.
        ExecutorService pool =
                Executors.newFixedThreadPool(campaign.points().stream().anyMatch(Point::realTime) ? 1 : jobs);
        try (Progress progress = new Progress("runs", missing.size())) {
            progress.accept(0);
            CompletableFuture.allOf(missing.stream()
                            .map(run -> CompletableFuture.runAsync(() -> attempt(run), pool)
                                    .thenRun(() -> count(progress)))
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } finally {
            pool.shutdown();
        }
        if (campaign.missing(0, 1).isEmpty()) {
            campaign.store().tidy();
        }
        return !stopped;
    }

    /** From any thread. */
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
            RunPlan plan = RunPlan.of(run.point().settings().with("seed=" + run.seed()));
            ResultFolder folder = store.begin(run.id(), plan.yaml());
            try {
                JsonNode summary = play(plan, folder);
                if (!summary.has("reason")) {
                    store.keep(run.id(), folder);
                } else if (!stopped) {
                    store.fail(run.id(), summary.get("reason").asText());
                }
            } finally {
                if (Files.exists(folder.path())) {
                    folder.delete();
                }
            }
        } catch (IOException | RuntimeException | OutOfMemoryError problem) {
            if (!stopped) {
                store.fail(run.id(), RunFailure.describe(problem));
            }
        }
    }

    private JsonNode play(RunPlan plan, ResultFolder folder) {
        InProcessRun hosts = new InProcessRun(
                plan,
                new HostLayout(1, 1, false),
                Kernels.fastest(),
                command.filter(unused -> Point.usesProgram(plan)));
        running.add(hosts);
        try (hosts) {
            if (stopped) {
                hosts.stop();
            }
            hosts.prepare();
            return hosts.run(folder, subframes -> {});
        } finally {
            running.remove(hosts);
        }
    }
}
