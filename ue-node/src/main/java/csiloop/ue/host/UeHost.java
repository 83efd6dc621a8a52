package csiloop.ue.host;

import csiloop.external.ExternalCommand;
import csiloop.external.ExternalProgram;
import csiloop.math.Kernels;
import csiloop.record.Product;
import csiloop.record.RunFacts;
import csiloop.report.ModeKind;
import csiloop.settings.IdRanges;
import csiloop.settings.InputException;
import csiloop.settings.Kinds;
import csiloop.settings.Names;
import csiloop.settings.RunFailure;
import csiloop.v1.ChannelSource;
import csiloop.v1.Configuration;
import csiloop.v1.ConfigurationAck;
import csiloop.v1.Downlink;
import csiloop.v1.Envelope;
import csiloop.v1.Goodbye;
import csiloop.v1.Hello;
import csiloop.v1.UeConfiguration;
import csiloop.wire.Addresses;
import csiloop.wire.Event;
import csiloop.wire.Network;
import csiloop.wire.Peer;
import csiloop.wire.Protocol;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One session of a UE host with its BS. One thread runs it, and any may stop it. */
public final class UeHost implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger("ue");
    private static final Duration RETRY = Duration.ofMillis(200);
    private static final Duration REMINDER = Duration.ofSeconds(30);

    /**
     * What the host asks for.
     *
     * @param ues empty for all that are free
     * @param patience how long to keep trying to reach the BS, and then to wait for its answer
     */
    public record Request(InetSocketAddress bs, List<Integer> ues, boolean streamed, Duration patience) {}

    private final Request request;
    private final Kernels kernels;
    private final Network network = new Network();
    private final ExternalProgram external;

    public UeHost(Request request, Kernels kernels, Optional<ExternalCommand> command) {
        external = new ExternalProgram(command, ExternalProgram.Role.UE);
        this.request = request;
        this.kernels = kernels;
    }

    /** Plays its UEs until the session ends, and returns why it did. */
    public SessionEnd run() {
        Peer bs;
        try {
            bs = connect();
        } catch (SessionEnd stopped) {
            return stopped;
        }
        try {
            bs.send(Envelope.newBuilder().setHello(hello()));
            Fleet fleet = configure(
                    next(Envelope.MessageCase.CONFIGURATION, request.patience).getConfiguration());
            bs.send(Envelope.newBuilder().setConfigurationAck(ConfigurationAck.getDefaultInstance()));
            while (true) {
                Downlink downlink =
                        next(Envelope.MessageCase.DOWNLINK, REMINDER).getDownlink();
                network.sendBatched(bs, Envelope.newBuilder().setUplink(fleet.step(downlink)));
            }
        } catch (SessionEnd end) {
            return leave(bs, end);
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError problem) {
            return leave(bs, external.stopped() ? interrupted() : SessionEnd.failed(problem));
        }
    }

    private static SessionEnd leave(Peer bs, SessionEnd end) {
        Goodbye.Builder goodbye = end.toGoodbye();
        RunFacts.Node.current("ue").cpuS().ifPresent(goodbye::setCpuS);
        bs.close(goodbye);
        return end;
    }

    /** Ends the session as interrupted. */
    public void stop() {
        network.stop();
        external.stop();
    }

    @Override
    public void close() {
        external.close();
        network.close();
    }

    private Peer connect() throws SessionEnd {
        long deadline = System.nanoTime() + request.patience.toNanos();
        for (int attempt = 0; ; attempt++) {
            try {
                return network.connect(request.bs);
            } catch (IOException e) {
                String problem = "no BS at " + Addresses.format(request.bs) + " (" + e.getMessage() + ")";
                if (System.nanoTime() - deadline >= 0) {
                    throw new RunFailure(problem + "; start one with 'csiloop bs', or check --bs", e);
                }
                if (attempt == 0) {
                    LOG.warn("{}; trying for {} s", problem, request.patience.toSeconds());
                }
            }
            if (network.next(RETRY).orElse(null) instanceof Event.Stop) {
                throw interrupted();
            }
        }
    }

    private Hello.Builder hello() {
        return Hello.newBuilder()
                .setProtocolVersion(Protocol.VERSION)
                .addAllUes(request.ues)
                .setChannelSource(
                        request.streamed ? ChannelSource.CHANNEL_SOURCE_STREAMED : ChannelSource.CHANNEL_SOURCE_LOCAL)
                .addAllReportModes(Kinds.of(ModeKind.class).names())
                .setSoftware("csiloop " + Product.version())
                .setPid(ProcessHandle.current().pid())
                .setKernels(kernels.name());
    }

    private Fleet configure(Configuration configuration) throws SessionEnd {
        try {
            Fleet fleet = new Fleet(configuration, kernels, external::serve);
            List<Integer> ues = configuration.getUesList().stream()
                    .map(UeConfiguration::getUe)
                    .toList();
            LOG.info("playing UEs {} for the BS at {}", IdRanges.format(ues), Addresses.format(request.bs));
            return fleet;
        } catch (InputException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new SessionEnd(
                    Goodbye.Reason.REASON_UNSUPPORTED_CONFIGURATION,
                    SessionEnd.printable(String.valueOf(e.getMessage())));
        }
    }

    /** The next message, which must be of this sort. Only a Downlink is awaited without end: others may be attaching. */
    private Envelope next(Envelope.MessageCase expected, Duration patience) throws SessionEnd {
        while (true) {
            Event event = network.next(patience.plus(RETRY.multipliedBy(25))).orElse(null);
            if (event == null) {
                SessionEnd.require(
                        expected == Envelope.MessageCase.DOWNLINK,
                        () -> "no answer to the Hello; is that a csiloop BS?");
                LOG.warn("waiting for the BS at {}", Addresses.format(request.bs));
            } else if (event instanceof Event.Closed closed) {
                throw closed.why();
            } else if (!(event instanceof Event.Received received)) {
                throw interrupted();
            } else if (received.envelope().hasGoodbye()) {
                throw SessionEnd.of(received.envelope().getGoodbye());
            } else if (received.envelope().getMessageCase() != Envelope.MessageCase.MESSAGE_NOT_SET) {
                Envelope.MessageCase seen = received.envelope().getMessageCase();
                SessionEnd.require(
                        seen == expected, () -> "expected " + Names.of(expected) + ", not " + Names.of(seen));
                return received.envelope();
            }
        }
    }

    private static SessionEnd interrupted() {
        return new SessionEnd(Goodbye.Reason.REASON_INTERRUPTED, "the UE host was told to stop");
    }
}
