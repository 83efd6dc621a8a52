package csiloop.lab.run;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.bs.RunPlan;
import csiloop.bs.host.BsHost;
import csiloop.bs.results.ResultFolder;
import csiloop.bs.results.TemporaryResults;
import csiloop.bs.session.HostTerms;
import csiloop.clock.Daemons;
import csiloop.external.ExternalCommand;
import csiloop.math.Kernels;
import csiloop.settings.RunFailure;
import csiloop.ue.host.UeHost;
import csiloop.v1.Goodbye;
import csiloop.wire.Access;
import csiloop.wire.Addresses;
import csiloop.wire.SessionEnd;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A run whose hosts are threads of this process. They still talk through loopback sockets. */
public final class InProcessRun implements AutoCloseable {
    private final RunPlan plan;
    private final List<BsHost> bsHosts = new ArrayList<>();
    private final List<UeHost> ueHosts = new ArrayList<>();
    private final List<CompletableFuture<Void>> playing = new ArrayList<>();
    private final AtomicReference<@Nullable RuntimeException> crash = new AtomicReference<>();

    public InProcessRun(RunPlan plan, HostLayout layout, Kernels kernels, Optional<ExternalCommand> command) {
        this(plan, layout, kernels, command, Access.LOOPBACK);
    }

    public InProcessRun(
            RunPlan plan, HostLayout layout, Kernels kernels, Optional<ExternalCommand> command, Access access) {
        this.plan = plan;
        List<List<Integer>> ueShares = layout.ueShares(plan);
        layout.cellShares(plan)
                .forEach(cells ->
                        bsHosts.add(new BsHost(plan.forCells(cells), kernels, command, HostTerms.inProcess(access))));
        List<InetSocketAddress> addresses =
                bsHosts.stream().map(bs -> bs.listen(Addresses.loopback(0))).toList();
        for (List<Integer> share : ueShares) {
            ueHosts.add(new UeHost(
                    new UeHost.Request(addresses, share, layout.streamed(), Duration.ofSeconds(60)),
                    kernels,
                    command,
                    access));
        }
    }

    /** Runs a plan to its end, with a UE host for each core, and keeps nothing but the summary. */
    public static JsonNode summaryOf(RunPlan plan, Kernels kernels) {
        return summaryOf(plan, kernels, done -> {});
    }

    static JsonNode summaryOf(RunPlan plan, Kernels kernels, LongConsumer progress) {
        HostLayout layout = HostLayout.forAllCores(plan);
        try (InProcessRun run = new InProcessRun(plan, layout, kernels, Optional.empty());
                TemporaryResults results = TemporaryResults.claim(plan.yaml())) {
            run.prepare();
            JsonNode summary = run.run(results.folder(), progress);
            if (summary.has("reason")) {
                throw new RunFailure(
                        "a run did not complete: " + summary.get("reason").asText());
            }
            return summary;
        }
    }

    /** Call it before {@link #run}. Without it, each host has one thread. */
    public void useThreads(int ofBsHost, int ofUeHost) {
        bsHosts.forEach(bs -> bs.useThreads(ofBsHost));
        ueHosts.forEach(ue -> ue.useThreads(ofUeHost));
    }

    /** The first BS host. */
    public BsHost bs() {
        return bsHosts.get(0);
    }

    /** Has each BS host write a capture to the file that goes with its number, if there is one. */
    void capture(IntFunction<Optional<Path>> files) {
        for (int host = 0; host < bsHosts.size(); host++) {
            files.apply(host).ifPresent(bsHosts.get(host)::capture);
        }
    }

    /** Call it before {@link #run}. */
    public void prepare() {
        bsHosts.forEach(BsHost::prepare);
    }

    /** Ends the run as interrupted, from any thread. */
    public void stop() {
        bsHosts.forEach(BsHost::stop);
    }

    /** Returns the summary. */
    public JsonNode run(ResultFolder folder, LongConsumer progress) {
        ueHosts.forEach(
                ue -> playing.add(CompletableFuture.runAsync(() -> play(ue), task -> Daemons.start("ue-host", task))));
        JsonNode summary = bsHosts.size() == 1 ? bs().run(folder, progress) : runInParts(folder, progress);
        RuntimeException failure = crash.get();
        if (failure != null) {
            throw failure;
        }
        return summary;
    }

    private JsonNode runInParts(ResultFolder whole, LongConsumer progress) {
        List<CompletableFuture<Void>> running = new ArrayList<>();
        LongConsumer first = done -> {
            whole.begin();
            progress.accept(done);
        };
        for (BsHost bs : bsHosts) {
            ResultFolder part = ResultFolder.claim(whole.part(running.size()), plan.yaml(), false);
            LongConsumer told = running.isEmpty() ? first : done -> {};
            running.add(CompletableFuture.runAsync(
                    () -> guarded(() -> bs.run(part, told)), task -> Daemons.start("bs-host", task)));
        }
        running.forEach(CompletableFuture::join);
        return plan.merge(whole, bsHosts.size());
    }

    private void play(UeHost ue) {
        guarded(() -> {
            SessionEnd end = ue.run();
            if (end.reason() == Goodbye.Reason.REASON_UNSUPPORTED_CONFIGURATION) {
                throw new RunFailure("a UE host gave up: " + end.describe());
            }
        });
    }

    /** A host that ends before the run has begun would leave the others waiting for ever. */
    private void guarded(Runnable host) {
        try {
            host.run();
        } catch (RuntimeException e) {
            crash.compareAndSet(null, e);
            stop();
        }
    }

    @Override
    public void close() {
        bsHosts.forEach(BsHost::close);
        ueHosts.forEach(UeHost::stop);
        // A host that is still saying goodbye needs its sockets for a moment longer.
        playing.forEach(host -> host.exceptionally(problem -> null)
                .completeOnTimeout(null, 2, TimeUnit.SECONDS)
                .join());
        ueHosts.forEach(UeHost::close);
    }
}
