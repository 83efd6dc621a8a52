package csiloop.ue.host;

import csiloop.external.ExternalCommand;
import csiloop.external.ExternalProgram;
import csiloop.math.Kernels;
import csiloop.record.Product;
import csiloop.settings.IdRanges;
import csiloop.settings.InputException;
import csiloop.v1.ChannelSource;
import csiloop.v1.Configuration;
import csiloop.v1.Goodbye;
import csiloop.v1.Hello;
import csiloop.v1.UeConfiguration;
import csiloop.wire.Addresses;
import csiloop.wire.Capabilities;
import csiloop.wire.Network;
import csiloop.wire.Protocol;
import csiloop.wire.SessionEnd;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One session of a UE host with the BS hosts of a run. One thread runs it, and any may stop it. */
public final class UeHost implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger("ue");

    /**
     * What the host asks for.
     *
     * @param ues empty for all that are free
     * @param patience how long to keep trying to reach the BS, and then to wait for its answer
     */
    public record Request(List<InetSocketAddress> bs, List<Integer> ues, boolean streamed, Duration patience) {}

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
        BsSessions sessions = new BsSessions(network, request.patience);
        SessionEnd end;
        try {
            Fleet fleet = configure(sessions.open(request.bs, hello().build()));
            sessions.acknowledge();
            while (true) {
                sessions.send(fleet.step(sessions.receive()));
            }
        } catch (SessionEnd reason) {
            end = reason;
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError problem) {
            end = external.stopped() ? BsSessions.interrupted() : SessionEnd.failed(problem);
        }
        sessions.close(end);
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
            LOG.info(
                    "playing UEs {} for the BS at {}",
                    IdRanges.format(ues),
                    request.bs.stream().map(Addresses::format).collect(Collectors.joining(", ")));
            return fleet;
        } catch (InputException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new SessionEnd(
                    Goodbye.Reason.REASON_UNSUPPORTED_CONFIGURATION,
                    SessionEnd.printable(String.valueOf(e.getMessage())));
        }
    }
}
