package csiloop.ue.host;

import csiloop.cli.AccessOptions;
import csiloop.cli.Commands;
import csiloop.cli.ExternalOptions;
import csiloop.cli.KernelOption;
import csiloop.cli.Stopping;
import csiloop.cli.ThreadOption;
import csiloop.cli.Times;
import csiloop.node.MetricsServer;
import csiloop.settings.IdRanges;
import csiloop.settings.InputException;
import csiloop.settings.RunFailure;
import csiloop.v1.Goodbye;
import csiloop.wire.Access;
import csiloop.wire.Addresses;
import csiloop.wire.Protocol;
import csiloop.wire.SessionEnd;
import csiloop.wire.Tls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code ue} command, and the main class of the UE host on its own. */
@Command(name = "ue", description = "Run one UE process, which gets its settings from the BS.")
public final class UeCommand implements Callable<Integer> {
    /** Ctrl-C reaches a launcher's children all at once. The BS gets this long to end the run, lest it seem degraded. */
    private static final int BS_FIRST_S = 3;

    @Option(
            names = "--bs",
            paramLabel = "HOST:PORT",
            description = "The BS; repeat it for each BS process. Default: " + Protocol.DEFAULT_ADDRESS + ".")
    List<String> bs = new ArrayList<>(List.of(Protocol.DEFAULT_ADDRESS));

    @Option(
            names = "--ues",
            paramLabel = "IDS",
            description = "The UEs to play, such as 0-4. Default: all that are free.")
    @Nullable
    String ues;

    @Option(names = "--stream-channel", description = "Have the BS evaluate the channel and send the observations.")
    boolean streamed;

    @Option(
            names = "--wait",
            paramLabel = "TIME",
            description = "How long to try to reach the BS, at first and after losing it. Default: ${DEFAULT-VALUE}.")
    String patience = "30s";

    @Option(names = "--again", description = "Connect again after every session, even a complete one.")
    boolean again;

    @Option(names = "--http", paramLabel = "HOST:PORT", description = "Serve Prometheus metrics at /metrics.")
    @Nullable
    String http;

    @Option(
            names = "--tls-ca",
            paramLabel = "FILE",
            description = "Use TLS, and trust the BS if these PEM certificates vouch for it.")
    @Nullable
    Path authorities;

    @Mixin
    AccessOptions accessOptions;

    @Mixin
    KernelOption kernels;

    @Mixin
    ThreadOption threads;

    @Mixin
    ExternalOptions external;

    @Option(names = Stopping.SUPERVISED, hidden = true)
    boolean supervised;

    public static void main(String[] arguments) {
        System.exit(Commands.line(new UeCommand()).execute(arguments));
    }

    @Override
    public Integer call() {
        if (!supervised) {
            Commands.logSessions("ue");
        }
        Duration wait = Times.parse("--wait", patience);
        if (bs.size() > 1 && (ues == null || streamed)) {
            throw new InputException("with several BS processes, give --ues and do without --stream-channel");
        }
        UeHost.Request request = new UeHost.Request(
                bs.stream().map(Addresses::parse).toList(),
                ues == null ? List.of() : IdRanges.parse(ues),
                streamed,
                wait);
        Access access = accessOptions.access(Optional.ofNullable(authorities).map(Tls::client));
        int threadCount = threads.threads();
        UeHost host = new UeHost(request, kernels.kernels(), external.command(), access);
        host.useThreads(threadCount);
        Runnable stop = supervised
                ? () -> CompletableFuture.delayedExecutor(BS_FIRST_S, TimeUnit.SECONDS)
                        .execute(host::stop)
                : host::stop;
        if (supervised) {
            Stopping.onEndOfInput(stop);
        }
        return Stopping.onSignal(stop, () -> {
            try (host;
                    MetricsServer metrics = serveMetrics(access)) {
                if (metrics != null) {
                    host.measureInto(metrics.registry());
                }
                return conclude(host.run(
                        supervised
                                ? UeHost.Persistence.NONE
                                : again ? UeHost.Persistence.AGAIN : UeHost.Persistence.RECONNECT));
            }
        });
    }

    private @Nullable MetricsServer serveMetrics(Access access) {
        if (http == null) {
            return null;
        }
        InetSocketAddress address = access.allowed(Addresses.parse(http));
        try {
            MetricsServer server = new MetricsServer(address);
            LoggerFactory.getLogger("metrics").info("http://{}/metrics", Addresses.format(server.address()));
            return server;
        } catch (IOException e) {
            throw Addresses.cannotListen(address, e);
        }
    }

    private int conclude(SessionEnd end) {
        String message = "the session with the BS at " + String.join(", ", bs) + " is over: " + end.describe();
        boolean complete = end.reason() == Goodbye.Reason.REASON_COMPLETE;
        if (complete || end.reason() == Goodbye.Reason.REASON_INTERRUPTED) {
            LoggerFactory.getLogger("ue").info("{}", message);
            return complete ? Commands.DONE : Commands.FAILED;
        }
        throw end.reason() == Goodbye.Reason.REASON_UES_UNAVAILABLE
                        || end.reason() == Goodbye.Reason.REASON_UNAUTHORIZED
                ? new InputException(message)
                : new RunFailure(message);
    }
}
