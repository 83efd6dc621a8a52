package csiloop.bs.host;

import csiloop.bs.session.Gate;
import csiloop.bs.session.HostTerms;
import csiloop.cli.AccessOptions;
import csiloop.cli.ServerTlsOptions;
import csiloop.cli.Times;
import csiloop.clock.Stamps;
import csiloop.settings.InputException;
import java.time.Duration;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options behind a BS's {@link HostTerms}. */
final class TermsOptions {
    @Mixin
    ServerTlsOptions serverTls;

    @Option(
            names = "--hello-timeout",
            paramLabel = "TIME",
            description = "For a connection to say who it is. Default: ${DEFAULT-VALUE}.")
    String hello = "10s";

    @Option(
            names = "--silence-timeout",
            paramLabel = "TIME",
            description = "End a session without heartbeats. Default: ${DEFAULT-VALUE}.")
    String silence = "10s";

    @Option(
            names = "--stall-timeout",
            paramLabel = "TIME",
            description = "Drop a host that owes an answer. Default: ${DEFAULT-VALUE}.")
    String stall = "60s";

    @Option(
            names = "--alone-timeout",
            paramLabel = "TIME",
            description = "In lockstep, wait with no UE left. Default: ${DEFAULT-VALUE}.")
    String alone = "30s";

    @Option(
            names = "--trust-system-clock",
            description = "Take one-way delays from the hosts' system clocks, as with PTP.")
    boolean systemClock;

    HostTerms terms(AccessOptions access, boolean launched) {
        Duration silent = Times.positive("--silence-timeout", silence);
        if (silent.toMillis() < 2 * Gate.HEARTBEAT_MS) {
            throw new InputException(
                    "--silence-timeout must be at least " + 2 * Gate.HEARTBEAT_MS + "ms, which is two heartbeats");
        }
        return new HostTerms(
                access.access(serverTls.tls()),
                Times.positive("--hello-timeout", hello),
                silent,
                Times.positive("--stall-timeout", stall),
                launched ? Duration.ZERO : Times.parse("--alone-timeout", alone),
                launched,
                systemClock ? Stamps.SYSTEM : Stamps.MONOTONIC);
    }
}
