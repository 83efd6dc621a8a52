package csiloop.lab.relay;

import csiloop.bs.results.FolderLock;
import csiloop.bs.results.ResultFolder;
import csiloop.cli.AccessOptions;
import csiloop.cli.Commands;
import csiloop.cli.ServerTlsOptions;
import csiloop.cli.Stopping;
import csiloop.cli.Times;
import csiloop.settings.InputException;
import csiloop.settings.RunFailure;
import csiloop.settings.Settings;
import csiloop.wire.Addresses;
import csiloop.wire.Protocol;
import csiloop.wire.Tls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code relay} command. */
@Command(name = "relay", description = "Stand between any UE hosts and a BS, and delay, lose or corrupt their reports.")
public final class RelayCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            description = "Where UE hosts connect. Port 0 picks a free one. Default: ${DEFAULT-VALUE}.")
    String listen = "127.0.0.1:47201";

    @Option(names = "--bs", paramLabel = "HOST:PORT", description = "The BS. Default: ${DEFAULT-VALUE}.")
    String bs = Protocol.DEFAULT_ADDRESS;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Set a key of the feedback link, such as feedback.delay=8ms or feedback.loss=0.1.")
    List<String> assignments = new ArrayList<>();

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the losses, errors and jitter. Default: 1.")
    @Nullable
    String seed;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder for the record of each report. Default: a new one under results/.")
    @Nullable
    Path out;

    @Option(names = "--overwrite", description = "Replace a record that the folder already holds.")
    boolean overwrite;

    @Option(names = "--capture", description = "Write the connections on both sides to capture.pcapng in that folder.")
    boolean capture;

    @Option(
            names = "--wait",
            paramLabel = "TIME",
            description = "How long to try to reach the BS for a UE host. Default: ${DEFAULT-VALUE}.")
    String patience = "30s";

    @Option(names = "--again", description = "Go on after a run has completed, until stopped.")
    boolean again;

    @Option(
            names = "--tls-ca",
            paramLabel = "FILE",
            description = "Use TLS to the BS, and trust it if these PEM certificates vouch for it.")
    @Nullable
    Path authorities;

    @Mixin
    ServerTlsOptions serverTls;

    @Mixin
    AccessOptions accessOptions;

    @Override
    public Integer call() {
        Commands.logSessions("relay");
        Settings given = Settings.empty().with(assignments);
        Settings settings = seed == null ? given : given.with("--seed", "seed=" + seed);
        RelaySettings.check(settings);
        RelayHost.Request request = new RelayHost.Request(
                Addresses.parse(bs),
                Optional.ofNullable(authorities).map(Tls::client),
                Times.parse("--wait", patience),
                again,
                settings);
        InetSocketAddress own = Addresses.parse(listen);
        if (own.equals(request.bs())) {
            throw new InputException(
                    "--listen and --bs are both " + Addresses.format(own) + "; the relay needs a port of its own");
        }
        RelayHost host = new RelayHost(own, request, accessOptions.access(serverTls.tls()));
        return Stopping.onSignal(host::stop, () -> serve(host));
    }

    private int serve(RelayHost host) {
        try (host) {
            Path folder = out == null ? ResultFolder.fresh() : out;
            FolderLock lock = FolderLock.own(folder);
            try (lock;
                    RelayRecord record = new RelayRecord(folder, overwrite)) {
                if (capture) {
                    host.capture(new ResultFolder(folder).captureFile());
                }
                LoggerFactory.getLogger("relay")
                        .info("listening on {}, for the BS at {}", Addresses.format(host.address()), bs);
                boolean complete = host.run(record);
                spec.commandLine().getOut().print(record.summary());
                spec.commandLine().getOut().flush();
                return complete ? Commands.DONE : Commands.FAILED;
            } catch (IOException e) {
                throw new RunFailure("cannot write results to " + folder + ": " + InputException.reason(e), e);
            }
        }
    }
}
