package csiloop.bs.host;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.bs.RunPlan;
import csiloop.bs.control.ControlRoutes;
import csiloop.bs.control.LiveControl;
import csiloop.bs.control.LivePage;
import csiloop.bs.loop.Lockstep;
import csiloop.bs.loop.RealTimeLoop;
import csiloop.bs.loop.RunLoop;
import csiloop.bs.record.Counts;
import csiloop.bs.record.Recorder;
import csiloop.bs.record.RecordingQueue;
import csiloop.bs.record.Timings;
import csiloop.bs.results.Origin;
import csiloop.bs.results.ResultFolder;
import csiloop.bs.session.HostTerms;
import csiloop.bs.session.UeSessions;
import csiloop.clock.Stamps;
import csiloop.clock.WallClock;
import csiloop.clock.Workers;
import csiloop.external.ExternalCommand;
import csiloop.external.ExternalProgram;
import csiloop.math.Kernels;
import csiloop.node.MetricsServer;
import csiloop.node.RunFacts;
import csiloop.scenario.Pacing;
import csiloop.scenario.Scenario;
import csiloop.scenario.UplinkCodebookSource;
import csiloop.settings.InputException;
import csiloop.settings.RunFailure;
import csiloop.v1.Goodbye;
import csiloop.wire.Access;
import csiloop.wire.Addresses;
import csiloop.wire.Connections;
import csiloop.wire.Datagrams;
import csiloop.wire.Echo;
import csiloop.wire.Network;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One run of a BS, from listening to the summary. One thread runs it, and any may stop it. */
public final class BsHost implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger("bs");
    private static final int PORT_ATTEMPTS = 5;

    private final RunPlan plan;
    private final Kernels kernels;
    private final HostTerms terms;
    private final Network network = new Network();
    private final Counts counts = new Counts();
    private final Echo echo = new Echo();
    private final ExternalProgram external;
    private final LiveControl control;
    private int threads = 1;
    private Optional<Datagrams> datagrams = Optional.empty();
    private Optional<MetricsServer> metrics = Optional.empty();

    /** For UE hosts that are threads of this process. */
    public BsHost(RunPlan plan, Kernels kernels, Optional<ExternalCommand> command) {
        this(plan, kernels, command, HostTerms.inProcess(Access.LOOPBACK));
    }

    public BsHost(RunPlan plan, Kernels kernels, Optional<ExternalCommand> command, HostTerms terms) {
        if (plan.wantedUtilisation().isPresent()) {
            throw new InputException(
                    "traffic.utilisation needs trial runs, which only run, sweep and explain make; give the traffic.arrival_rate that one of them prints");
        }
        external = new ExternalProgram(command, ExternalProgram.Role.BS);
        this.plan = plan;
        this.kernels = kernels;
        this.terms = terms;
        control = new LiveControl(plan, network::wake);
        network.guard(terms.hello());
        terms.access().tls().ifPresent(network::secure);
        plan.scenario().pacing().ifPresent(pacing -> network.serve(echo));
        // Training can take a while, so it is done before any UE can be kept waiting for its configuration.
        plan.scenario().uplink().ifPresent(uplink -> uplink.codebooks().forEach(UplinkCodebookSource::get));
    }

    /** Call it before {@link #run}. With more than one, the cells share them, and the record has another. */
    public void useThreads(int count) {
        threads = count;
    }

    /** Starts the external command, if the scenario needs one. Call it before {@link #run}. */
    public void prepare() {
        external.serve(plan.scenario().schemes());
    }

    /** Returns the address that it really has. Datagrams come to the same port. */
    public InetSocketAddress listen(InetSocketAddress address) {
        for (int attempt = 1; ; attempt++) {
            InetSocketAddress real = network.listen(terms.access().allowed(address));
            try {
                if (plan.scenario().pacing().filter(Pacing::datagrams).isPresent()) {
                    datagrams = Optional.of(network.receiveDatagrams(real));
                }
                return real;
            } catch (IOException e) {
                if (address.getPort() != 0 || attempt == PORT_ATTEMPTS) {
                    throw Addresses.cannotListen(real, e);
                }
            }
        }
    }

    /** Writes its sessions to a new pcapng file. Call it before {@link #run}. */
    public void capture(Path file) {
        network.capture(file);
    }

    /** Serves {@code /metrics} and the live control until closed, and returns the address that it really has. */
    public InetSocketAddress serveMetrics(InetSocketAddress address, Origin origin) {
        try {
            MetricsServer server = new MetricsServer(terms.access().allowed(address));
            counts.bindTo(server.registry());
            new ControlRoutes(control, origin, terms.access().token()).addTo(server);
            LivePage.addTo(server);
            metrics = Optional.of(server);
            return server.address();
        } catch (IOException e) {
            throw Addresses.cannotListen(address, e);
        }
    }

    /** Waits for the UEs, runs, writes the results and returns the summary, however the run ended. */
    public JsonNode run(ResultFolder folder, LongConsumer progress) {
        return run(network, WallClock.SYSTEM, folder, progress);
    }

    JsonNode run(Connections hosts, WallClock clock, ResultFolder folder, LongConsumer progress) {
        Scenario scenario = plan.scenario();
        UeSessions sessions = new UeSessions(hosts, clock, control::plan, terms, kernels, control::serve);
        // The user's program answers one thread, and even the record may have to ask it.
        boolean alone = !plan.cellSettings().cellsAreIndependent()
                || scenario.schemes().stream()
                        .anyMatch(scheme -> scheme.programSettingAtBs().isPresent());
        try (control;
                Workers workers = new Workers(alone ? 1 : threads)) {
            Recorder recorder = new Recorder(
                    folder,
                    counts,
                    scenario.deployment().carrier(),
                    plan.uesOf(plan.cells()),
                    scenario.warmupSubframes(),
                    scenario.tables(),
                    kernels);
            // All tables must be open before the run begins, when the folder's files may move.
            if (plan.cellSettings().traffic.isPresent()) {
                recorder.expect(plan.cellSettings().traffic.get());
            }
            if (scenario.uplink().isPresent()) {
                recorder.uplink();
            }
            try (RecordingQueue recording = new RecordingQueue(recorder, workers.threads() > 1)) {
                RunLoop.Parts parts =
                        new RunLoop.Parts(control::plan, hosts, clock, sessions, recording, workers, kernels, progress);
                return scenario.pacing().isPresent()
                        ? runInRealTime(parts, scenario.pacing().get(), folder)
                        : runInLockstep(parts, folder);
            }
        } catch (IOException e) {
            String why = "cannot write results to " + folder.path() + ": " + InputException.reason(e);
            sessions.end(new SessionEnd(Goodbye.Reason.REASON_FAILED, why), Duration.ZERO);
            throw new RunFailure(why, e);
        }
    }

    /** Ends the run as interrupted. */
    public void stop() {
        network.stop();
        external.stop();
    }

    @Override
    public void close() {
        control.close();
        external.close();
        metrics.ifPresent(MetricsServer::close);
        network.close();
    }

    private JsonNode runInLockstep(RunLoop.Parts parts, ResultFolder folder) throws IOException {
        RunLoop loop = new Lockstep(parts);
        SessionEnd end = play(loop, folder, Duration.ZERO);
        Recorder recorder = parts.recording().caughtUp();
        if (!plan.hasAllCells()) {
            recorder.writeTallies();
        }
        return recorder.finish(facts(end, "", loop), Optional.empty());
    }

    private JsonNode runInRealTime(RunLoop.Parts parts, Pacing pacing, ResultFolder folder) throws IOException {
        try (Timings timings = new Timings(
                        Files.newOutputStream(folder.path().resolve(ResultFolder.LATENCY_LOG)),
                        counts,
                        metrics.map(MetricsServer::registry));
                RealTimeLoop loop = new RealTimeLoop(parts, terms.stamps(), timings, datagrams, echo)) {
            parts.sessions().listen(loop);
            SessionEnd end = play(loop, folder, Echo.SPAN.multipliedBy(2));
            loop.takeEchoes();
            ObjectNode timing = timings.finish()
                    .put("time_scale", pacing.timeScale())
                    .put("one_way_clock", terms.stamps() == Stamps.SYSTEM ? "system" : "estimated")
                    .put("ignored_datagrams", datagrams.map(Datagrams::ignored).orElse(0L));
            List<String> excesses = timings.excesses(pacing.maxMissed());
            String flaw = excesses.isEmpty() ? "" : String.join(", and ", excesses) + "; try a lower time_scale";
            return parts.recording().caughtUp().finish(facts(end, flaw, loop), Optional.of(timing));
        }
    }

    private SessionEnd play(RunLoop loop, ResultFolder folder, Duration longerFarewell) throws IOException {
        SessionEnd end = new SessionEnd(Goodbye.Reason.REASON_COMPLETE, "");
        control.begin(loop, folder);
        try {
            loop.run(folder::begin);
        } catch (SessionEnd early) {
            end = early;
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError problem) {
            end = external.stopped() ? UeSessions.interrupted() : SessionEnd.failed(problem);
        }
        control.close();
        LOG.info(
                "the run is over: {}",
                end.reason() == Goodbye.Reason.REASON_COMPLETE ? "it reached its last subframe" : end.describe());
        try {
            loop.sessions.end(end, longerFarewell);
            network.checkCapture();
        } catch (RunFailure capture) {
            end = SessionEnd.failed(capture);
        }
        folder.requireBegun(end.describe());
        return end;
    }

    /** The flaw is what degrades a run that reached its end, beside the loss of a host; empty if nothing does. */
    private static RunFacts facts(SessionEnd end, String flaw, RunLoop loop) {
        boolean ended = end.reason() == Goodbye.Reason.REASON_COMPLETE;
        String ending = ended ? "" : end.describe();
        String reason = Stream.of(
                        Stream.of(ending),
                        loop.sessions.losses().stream().filter(loss -> !ending.contains(loss)),
                        Stream.of(ended ? flaw : ""))
                .flatMap(texts -> texts)
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining("; "));
        RunFacts.Status status = reason.isEmpty()
                ? RunFacts.Status.COMPLETE
                : end.reason() == Goodbye.Reason.REASON_INTERRUPTED
                        ? RunFacts.Status.INTERRUPTED
                        : RunFacts.Status.DEGRADED;
        return new RunFacts(
                status,
                reason,
                loop.digests(),
                loop.sessions.usedScalarKernels() ? "scalar" : "vector",
                loop.measuredNs / 1e9,
                Stream.concat(Stream.of(RunFacts.Node.current("bs")), loop.sessions.nodes().stream())
                        .toList(),
                loop.sessions.attachments());
    }
}
