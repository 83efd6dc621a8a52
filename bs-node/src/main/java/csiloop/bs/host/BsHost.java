package csiloop.bs.host;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.external.ExternalCommand;
import csiloop.external.ExternalProgram;
import csiloop.math.Kernels;
import csiloop.record.Counts;
import csiloop.record.MetricsServer;
import csiloop.record.Recorder;
import csiloop.record.ResultFolder;
import csiloop.record.RunFacts;
import csiloop.scenario.Deployment;
import csiloop.scenario.Scenario;
import csiloop.scenario.UplinkCodebookSource;
import csiloop.settings.InputException;
import csiloop.settings.RunFailure;
import csiloop.v1.Goodbye;
import csiloop.wire.Addresses;
import csiloop.wire.Network;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One run of a BS, from listening to the summary. One thread runs it, and any may stop it. */
public final class BsHost implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger("bs");

    private final RunPlan plan;
    private final Kernels kernels;
    private final Network network = new Network();
    private final Counts counts = new Counts();
    private final ExternalProgram external;
    private @Nullable MetricsServer metrics;

    public BsHost(RunPlan plan, Kernels kernels, Optional<ExternalCommand> command) {
        external = new ExternalProgram(command, ExternalProgram.Role.BS);
        this.plan = plan;
        this.kernels = kernels;
        // Training can take a while, so it is done before any UE can be kept waiting for its configuration.
        plan.scenario().uplink().ifPresent(uplink -> uplink.codebooks().forEach(UplinkCodebookSource::get));
    }

    /** Starts the external command, if the scenario needs one. Call it before {@link #run}. */
    public void prepare() {
        external.serve(plan.scenario().schemes());
    }

    /** Returns the address that it really has. */
    public InetSocketAddress listen(InetSocketAddress address) {
        return network.listen(address);
    }

    /** Writes its sessions to a new pcapng file. Call it before {@link #run}. */
    public void capture(Path file) {
        network.capture(file);
    }

    /** Serves {@code /metrics} until closed, and returns the address that it really has. */
    public InetSocketAddress serveMetrics(InetSocketAddress address) {
        try {
            metrics = new MetricsServer(address, counts);
            return metrics.address();
        } catch (IOException e) {
            throw Addresses.cannotListen(address, e);
        }
    }

    /** Waits for the UEs, runs, writes the results and returns the summary, however the run ended. */
    public JsonNode run(ResultFolder folder, LongConsumer progress) {
        Scenario scenario = plan.scenario();
        Deployment deployment = scenario.deployment();
        UeSessions sessions = new UeSessions(network, plan, kernels);
        try {
            Recorder recorder = new Recorder(
                    folder,
                    counts,
                    deployment.carrier(),
                    plan.uesOf(plan.cells()),
                    scenario.warmupSubframes(),
                    scenario.tables());
            Lockstep lockstep = new Lockstep(plan, sessions, recorder, kernels);
            SessionEnd end = new SessionEnd(Goodbye.Reason.REASON_COMPLETE, "");
            try {
                sessions.gather();
                lockstep.run(progress);
            } catch (SessionEnd early) {
                end = early;
            } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError problem) {
                end = external.stopped() ? UeSessions.interrupted() : SessionEnd.failed(problem);
            }
            LOG.info("the run is over: {}", end.describe());
            sessions.end(end);
            if (!plan.hasAllCells()) {
                recorder.writeTallies();
            }
            return recorder.finish(facts(end, lockstep, sessions));
        } catch (IOException e) {
            String why = "cannot write results to " + folder.path() + ": " + InputException.reason(e);
            sessions.end(new SessionEnd(Goodbye.Reason.REASON_FAILED, why));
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
        external.close();
        network.close();
        if (metrics != null) {
            metrics.close();
        }
    }

    private static RunFacts facts(SessionEnd end, Lockstep lockstep, UeSessions sessions) {
        RunFacts.Status status = switch (end.reason()) {
            case REASON_COMPLETE -> RunFacts.Status.COMPLETE;
            case REASON_INTERRUPTED -> RunFacts.Status.INTERRUPTED;
            default -> RunFacts.Status.DEGRADED;
        };
        List<RunFacts.Node> nodes = new ArrayList<>(List.of(RunFacts.Node.current("bs")));
        sessions.all().forEach(session -> nodes.add(session.node()));
        String kernels = sessions.all().stream().anyMatch(UeSession::usesScalarKernels) ? "scalar" : "vector";
        return new RunFacts(
                status, end.describe(), lockstep.digests(), kernels, lockstep.wallS(), nodes, sessions.attachments());
    }
}
