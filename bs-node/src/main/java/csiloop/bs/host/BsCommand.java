package csiloop.bs.host;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.bs.RunPlan;
import csiloop.bs.results.ResultFolder;
import csiloop.cli.AccessOptions;
import csiloop.cli.Commands;
import csiloop.cli.ExternalOptions;
import csiloop.cli.KernelOption;
import csiloop.cli.Stopping;
import csiloop.cli.ThreadOption;
import csiloop.clock.Daemons;
import csiloop.node.Inputs;
import csiloop.settings.IdRanges;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import csiloop.wire.Access;
import csiloop.wire.Addresses;
import csiloop.wire.Protocol;
import csiloop.wire.SocketServer;
import java.io.PrintWriter;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code bs} command, and the main class of the BS on its own. */
@Command(name = "bs", description = "Run one BS process, which waits for its UEs.")
public final class BsCommand implements Callable<Integer> {
    /** A supervised BS tells its launcher these on standard output, each with a value after it. */
    public static final String LISTENING = "listening ";

    public static final String PROGRESS = "progress ";
    public static final String FINISHED = "finished";

    /** It says this every second from a thread of its own, so that the launcher can tell when it is frozen. */
    private static final String ALIVE = "alive";

    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "SCENARIO", arity = "0..1", description = ScenarioOptions.SCENARIO)
    @Nullable
    String scenario;

    @Option(names = "--test-control", description = "In place of a scenario: serve 'csiloop conform' until stopped.")
    boolean testControl;

    @Option(names = "--listen", paramLabel = "HOST:PORT", description = "Where UEs connect. Default: ${DEFAULT-VALUE}.")
    String listen = Protocol.DEFAULT_ADDRESS;

    @Option(names = "--cells", paramLabel = "IDS", description = "The cells to run, such as 0-6. Default: all.")
    @Nullable
    String cells;

    @Mixin
    ScenarioOptions overrides;

    @Mixin
    OutputOptions output;

    @Mixin
    TermsOptions terms;

    @Mixin
    AccessOptions access;

    @Mixin
    KernelOption kernels;

    @Mixin
    ThreadOption threads;

    @Mixin
    ExternalOptions external;

    /** It then gets the resolved scenario from its launcher, since the user's may have come through a pipe. The name and any --set only label the run. */
    @Option(names = Stopping.SUPERVISED, hidden = true)
    boolean supervised;

    public static void main(String[] arguments) {
        System.exit(Commands.line(new BsCommand()).execute(arguments));
    }

    @Override
    public Integer call() {
        if (supervised) {
            var unused = Executors.newSingleThreadScheduledExecutor(Daemons.named("alive"))
                    .scheduleWithFixedDelay(() -> spec.commandLine().getOut().println(ALIVE), 0, 1, TimeUnit.SECONDS);
        } else {
            Commands.logSessions("bs");
        }
        if (testControl) {
            return serveTester();
        }
        String name = scenario;
        if (name == null) {
            throw new CommandLine.ParameterException(spec.commandLine(), "Missing required parameter: 'SCENARIO'");
        }
        RunPlan whole = RunPlan.of(supervised ? Settings.ofText(Stopping.receive(), name) : overrides.load(name));
        RunPlan plan = cells == null ? whole : whole.forCells(IdRanges.parse(cells));
        Inputs inputs = Commands.inputs(plan.files(), external.command());
        int threadCount = threads.threads();
        BsHost host = new BsHost(plan, kernels.kernels(), external.command(), terms.terms(access, supervised));
        host.useThreads(threadCount);
        if (supervised) {
            Stopping.onEndOfInput(host::stop);
        }
        return Stopping.onSignal(host::stop, () -> {
            try (OutputOptions results = output;
                    host) {
                if (supervised) {
                    results.joinLauncher();
                } else {
                    results.reserve(name);
                }
                host.prepare();
                String address = Addresses.format(host.listen(Addresses.parse(listen)));
                ResultFolder folder = results.open(host, plan, inputs, overrides.origin(name));
                return supervised ? runSupervised(host, plan, folder, address) : runAlone(host, plan, folder, address);
            }
        });
    }

    private int serveTester() {
        boolean forRuns = spec.commandLine().getParseResult().matchedOptions().stream()
                .anyMatch(option -> !Set.of(
                                "--test-control", "--listen", "--insecure", "--scalar-kernels", "--plugin", "--debug")
                        .contains(option.longestName()));
        if (scenario != null || forRuns) {
            throw new InputException("with --test-control the tester sets up each run; give only --listen");
        }
        try (SocketServer server = TestedBs.serve(
                Access.allowedWithoutToken(Addresses.parse(listen), access.insecure()), kernels.kernels())) {
            LoggerFactory.getLogger("bs")
                    .info("listening on {}, and waiting for a tester", Addresses.format(server.address()));
            return Stopping.onSignal(server::close, () -> {
                server.await();
                return Commands.DONE;
            });
        }
    }

    private int runAlone(BsHost host, RunPlan plan, ResultFolder folder, String address) {
        LoggerFactory.getLogger("bs").info("listening on {}, and waiting for UEs 0-{}", address, plan.ueCount() - 1);
        JsonNode summary;
        try (Progress progress = new Progress(plan.totalSubframes())) {
            summary = host.run(folder, progress);
        }
        return output.conclude(summary, spec.commandLine().getOut());
    }

    private int runSupervised(BsHost host, RunPlan plan, ResultFolder folder, String address) {
        PrintWriter launcher = spec.commandLine().getOut();

        launcher.println(LISTENING + address);
        // The launcher shows the progress of one host only.
        JsonNode summary =
                host.run(folder, plan.cells().contains(0) ? done -> launcher.println(PROGRESS + done) : done -> {});
        launcher.println(FINISHED);
        return OutputOptions.exitStatus(summary);
    }
}
