package csiloop.ue.host;

import csiloop.clock.Workers;
import csiloop.external.ExternalCommand;
import csiloop.external.ExternalProgram;
import csiloop.math.Kernels;
import csiloop.node.Product;
import csiloop.prediction.PredictorKind;
import csiloop.settings.IdRanges;
import csiloop.settings.InputException;
import csiloop.settings.Kinds;
import csiloop.v1.ChannelSource;
import csiloop.v1.Configuration;
import csiloop.v1.Goodbye;
import csiloop.v1.Hello;
import csiloop.v1.UeConfiguration;
import csiloop.v1.Uplink;
import csiloop.wire.Access;
import csiloop.wire.Addresses;
import csiloop.wire.Capabilities;
import csiloop.wire.Network;
import csiloop.wire.Protocol;
import csiloop.wire.SessionEnd;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A UE host's sessions with the BS hosts of a run. One thread runs it, and any may stop it. */
public final class UeHost implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger("ue");

    /** After these, the BS may come back. */
    private static final Set<Goodbye.Reason> PASSING = EnumSet.of(
            Goodbye.Reason.REASON_CONNECTION_LOST,
            Goodbye.Reason.REASON_INTERRUPTED,
            Goodbye.Reason.REASON_PEER_LOST,
            Goodbye.Reason.REASON_TIMED_OUT,
            Goodbye.Reason.REASON_OVERLOADED);

    /**
     * What the host asks for.
     *
     * @param ues empty for all that are free
     * @param patience how long to keep trying to reach the BS, and then to wait for its answer
     */
    public record Request(List<InetSocketAddress> bs, List<Integer> ues, boolean streamed, Duration patience) {}

    /** Which ends of a session make the host connect again. */
    public enum Persistence {
        NONE,
        /** Those that leave a run unfinished, and that a restart may mend. */
        RECONNECT,
        /** Any but its own stop. */
        AGAIN
    }

    private final Request request;
    private final Kernels kernels;
    private final Access access;
    private final Network network = new Network();
    private final ExternalProgram external;
    private UeMeters meters = new UeMeters(new CompositeMeterRegistry());
    private Workers workers = new Workers(1);
    private volatile boolean stopped;

    /** Whether the latest session got as far as a configuration. */
    private boolean configured;

    public UeHost(Request request, Kernels kernels, Optional<ExternalCommand> command) {
        this(request, kernels, command, Access.LOOPBACK);
    }

    public UeHost(Request request, Kernels kernels, Optional<ExternalCommand> command, Access access) {
        external = new ExternalProgram(command, ExternalProgram.Role.UE);
        this.request = request;
        this.kernels = kernels;
        this.access = access;
        access.tls().ifPresent(network::secure);
    }

    /** Call it before {@link #run}. */
    void measureInto(MeterRegistry registry) {
        meters = new UeMeters(registry);
    }

    /** Call it before {@link #run}. Without it, the host has one thread. */
    public void useThreads(int threads) {
        workers = new Workers(threads);
    }

    /** Plays its UEs until the session ends, and returns why it did. */
    public SessionEnd run() {
        return run(Persistence.NONE);
    }

    /** Plays session after session. Returns why the last one ended, or why none came about. */
    public SessionEnd run(Persistence persistence) {
        Backoff backoff = new Backoff(request.patience);
        Optional<SessionEnd> last = Optional.empty();
        while (true) {
            SessionEnd end = session(backoff);
            // Its own earlier session may still hold the UEs.
            boolean passing = PASSING.contains(end.reason())
                    || (last.isPresent() && end.reason() == Goodbye.Reason.REASON_UES_UNAVAILABLE);
            if (stopped || persistence == Persistence.NONE || (persistence == Persistence.RECONNECT && !passing)) {
                return end;
            }
            if (configured) {
                last = Optional.of(end);
                backoff = new Backoff(request.patience);
                if (!backoff.isOver()) {
                    LOG.warn("the session is over ({}); connecting again", end.describe());
                }
            }
            if (backoff.isOver()) {
                return last.orElse(end);
            }
            if (!backoff.pause(network)) {
                return BsSessions.interrupted();
            }
        }
    }

    /** Ends the session as interrupted. */
    public void stop() {
        stopped = true;
        network.stop();
        external.stop();
    }

    @Override
    public void close() {
        external.close();
        workers.close();
        network.close();
    }

    private SessionEnd session(Backoff backoff) {
        BsSessions sessions = new BsSessions(network, request.patience, access.token());
        configured = false;
        SessionEnd end;
        try {
            Configuration configuration = sessions.open(request.bs, hello().build(), backoff);
            configured = true;
            HostedUes hosted = configure(configuration);
            sessions.acknowledge();
            meters.attached(true);
            while (true) {
                Uplink.Builder uplink = hosted.step(sessions.receive());
                sessions.send(uplink);
                meters.answered(uplink);
            }
        } catch (SessionEnd reason) {
            boolean unanswered =
                    !configured && reason.reason() == Goodbye.Reason.REASON_CONNECTION_LOST && sessions.reachedAny();
            end = unanswered && access.tls().isEmpty()
                    ? new SessionEnd(reason.reason(), reason.getMessage() + "; if the BS uses TLS, give --tls-ca")
                    : reason;
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError problem) {
            end = external.stopped() ? BsSessions.interrupted() : SessionEnd.failed(problem);
        }
        meters.attached(false);
        sessions.close(end);
        return end;
    }

    private Hello.Builder hello() {
        Capabilities own = Capabilities.own();
        return Hello.newBuilder()
                .setProtocolVersion(Protocol.VERSION)
                .addAllUes(request.ues)
                .setChannelSource(
                        request.streamed ? ChannelSource.CHANNEL_SOURCE_STREAMED : ChannelSource.CHANNEL_SOURCE_LOCAL)
                .addAllCodebooks(own.codebooks())
                .addAllReportModes(own.modes())
                .addAllFeatures(own.features())
                .addAllPredictors(Kinds.of(PredictorKind.class).names())
                .setSoftware("csiloop " + Product.version())
                .setPid(ProcessHandle.current().pid())
                .setKernels(kernels.name());
    }

    private HostedUes configure(Configuration configuration) throws SessionEnd {
        try {
            HostedUes hosted = new HostedUes(configuration, kernels, workers, external::serve);
            List<Integer> ues = configuration.getUesList().stream()
                    .map(UeConfiguration::getUe)
                    .toList();
            LOG.info(
                    "playing UEs {} for the BS at {}",
                    IdRanges.format(ues),
                    request.bs.stream().map(Addresses::format).collect(Collectors.joining(", ")));
            return hosted;
        } catch (InputException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw SessionEnd.unsupported(SessionEnd.printable(String.valueOf(e.getMessage())));
        }
    }
}
