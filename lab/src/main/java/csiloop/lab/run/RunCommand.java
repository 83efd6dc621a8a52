package csiloop.lab.run;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.bs.RunPlan;
import csiloop.bs.host.BsCommand;
import csiloop.bs.host.OutputOptions;
import csiloop.bs.host.Progress;
import csiloop.bs.host.ScenarioOptions;
import csiloop.bs.results.Origin;
import csiloop.bs.results.ResultFolder;
import csiloop.cli.AccessOptions;
import csiloop.cli.Commands;
import csiloop.cli.ExternalOptions;
import csiloop.cli.KernelOption;
import csiloop.cli.Stopping;
import csiloop.cli.ThreadOption;
import csiloop.external.ExternalProgram;
import csiloop.lab.html.Reports;
import csiloop.node.Inputs;
import csiloop.node.Json;
import csiloop.settings.IdRanges;
import csiloop.settings.RunFailure;
import csiloop.settings.Settings;
import csiloop.wire.Addresses;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code run} command. */
@Command(name = "run", description = "Start a BS and its UEs on loopback, run a scenario and print a summary.")
public final class RunCommand implements Callable<Integer> {
    /** Once a UE process has failed, the BS gets this long to notice and end the run itself. */
    private static final int BS_FIRST_S = 3;

    /** Up to this many UEs times subframes, a BS's optimising compiler costs more time than it saves. */
    private static final long BRIEF_UE_SUBFRAMES = 500_000;

    /** The bundled scenario that exists to be watched. */
    private static final String DEMONSTRATION = "live";

    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "SCENARIO",
            arity = "0..1",
            description = ScenarioOptions.SCENARIO + " Default: ${DEFAULT-VALUE}.")
    String scenario = "quickstart";

    @Mixin
    ScenarioOptions overrides;

    @Mixin
    OutputOptions output;

    @Option(
            names = "--ue-processes",
            paramLabel = "N",
            description = "Spread the UEs over this many processes. Default: 1.")
    int ueProcesses = 1;

    @Option(
            names = "--bs-processes",
            paramLabel = "N",
            description = "BS processes, at most one for each cell. Default: 1.")
    int bsProcesses = 1;

    @Option(names = "--in-process", description = "Run the BS and the UEs as threads of this process.")
    boolean inProcess;

    @Option(names = "--stream-channel", description = "Have the BS evaluate the channel and send the observations.")
    boolean streamed;

    @Mixin
    AccessOptions access;

    @Mixin
    KernelOption kernels;

    @Mixin
    ThreadOption threads;

    @Mixin
    ExternalOptions external;

    /** It then stops when its standard input ends, and tells its progress on standard output, as a BS does. */
    @Option(names = Stopping.SUPERVISED, hidden = true)
    boolean supervised;

    /** From then on, the BS goes on without a UE process that is lost. */
    private volatile boolean begun;

    private int bsThreads;
    private int ueThreads;

    @Override
    public Integer call() {
        Settings settings = overrides.load(scenario);
        RunPlan plan = RunPlan.of(settings);
        if (plan.wantedUtilisation().isPresent()) {
            output.checkEarly(scenario);
            plan = RunPlan.of(LoadSearch.settled(settings, spec.commandLine().getOut()));
        }
        return run(plan);
    }

    private int run(RunPlan plan) {
        ExternalProgram.check(external.command(), plan.scenario().schemes());
        if (scenario.equals(DEMONSTRATION) && bsProcesses == 1) {
            output.serveByDefault();
        }
        HostLayout layout = new HostLayout(bsProcesses, ueProcesses, streamed);
        int cores = Runtime.getRuntime().availableProcessors();
        bsThreads = threads.threads(cores / Math.max(1, bsProcesses));
        // In real time, the BS's tick must not have to wait for a core.
        ueThreads =
                threads.threads((cores - (plan.scenario().pacing().isPresent() ? 1 : 0)) / Math.max(1, ueProcesses));
        if (inProcess) {
            InProcessRun run = new InProcessRun(
                    plan, layout, kernels.kernels(), external.command(), access.access(Optional.empty()));
            run.useThreads(bsThreads, ueThreads);
            return Stopping.onSignal(run::stop, () -> {
                try (OutputOptions results = output) {
                    return runThreads(run, plan, results);
                }
            });
        }
        // A layout that does not fit is refused before any process starts.
        layout.cellShares(plan).forEach(plan::forCells);
        layout.ueShares(plan);
        Children children = new Children(
                spec.root().userObject().getClass().getName(),
                access.environment(),
                spec.commandLine().getErr());
        if (supervised) {
            Stopping.onEndOfInput(children::stop);
        }
        return Stopping.onSignal(children::stop, () -> {
            try (OutputOptions results = output) {
                return runProcesses(children, plan, reserve(plan, results), layout);
            }
        });
    }

    private int runThreads(InProcessRun run, RunPlan plan, OutputOptions results) {
        JsonNode summary;
        try (run;
                Progress progress = new Progress(plan.totalSubframes())) {
            results.reserve(scenario);
            Inputs inputs = Commands.inputs(plan.files(), external.command());
            Origin origin = overrides.origin(scenario);
            run.prepare();
            ResultFolder folder = bsProcesses == 1
                    ? results.open(run.bs(), plan, inputs, origin)
                    : results.openForParts(plan, inputs, origin);
            if (bsProcesses > 1) {
                run.capture(results::captureOfPart);
            }
            summary = run.run(folder, progress);
        }
        return conclude(summary);
    }

    /** The results are whole without the report, so its failure does not change the exit status. */
    private int conclude(JsonNode summary) {
        PrintWriter printed = spec.commandLine().getOut();
        int status = output.conclude(summary, printed);
        try {
            printed.println("Report     " + Reports.write(output.folder()));
        } catch (RuntimeException e) {
            spec.commandLine().getErr().println("csiloop: no report was written: " + RunFailure.describe(e));
        }
        return status;
    }

    /** A single BS process takes the folder itself. */
    private ResultFolder reserve(RunPlan plan, OutputOptions results) {
        if (bsProcesses == 1) {
            results.reserveForChild(scenario);
            return new ResultFolder(results.folder());
        }
        results.reserve(scenario);
        return results.openForParts(
                plan, Commands.inputs(plan.files(), external.command()), overrides.origin(scenario));
    }

    private int runProcesses(Children children, RunPlan plan, ResultFolder folder, HostLayout layout) {
        Jvm jvm = bsIsBusy(plan) ? Jvm.BUSY : Jvm.BRIEF;
        List<BsProcess> hosts = new ArrayList<>();
        boolean finished;
        try (Progress progress = new Progress(plan.totalSubframes());
                children) {
            for (List<Integer> cells : layout.cellShares(plan)) {
                hosts.add(new BsProcess(
                        children.start(bsArguments(cells, folder, hosts.size()), jvm, Stopping.handOver(plan.yaml())),
                        done -> advance(folder, progress, done)));
            }
            finished = follow(children, hosts, layout.ueShares(plan));
        }
        if (finished) {
            return conclude(bsProcesses == 1 ? Json.read(folder.summaryFile()) : plan.merge(folder, bsProcesses));
        }
        if (hosts.stream().anyMatch(bs -> bs.exitValue() == Commands.BAD_INPUT)) {
            // The BS has said what is wrong.
            return Commands.BAD_INPUT;
        }
        throw new RunFailure("the BS process ended with status " + hosts.get(0).exitValue() + " and left no summary");
    }

    private boolean bsIsBusy(RunPlan plan) {
        return streamed
                || plan.ueCount() * plan.totalSubframes() > BRIEF_UE_SUBFRAMES
                || plan.scenario().pacing().isPresent()
                || plan.scenario().deployment().needsFile()
                || plan.scenario().numerology().isNr()
                || plan.scenario().uplink().isPresent()
                || plan.scenario().hasInterference();
    }

    /** Starts the UEs once every BS listens, and returns whether any BS wrote its summary. */
    private boolean follow(Children children, List<BsProcess> hosts, List<List<Integer>> ueShares) {
        List<String> addresses = BsProcess.awaitAddresses(hosts, children).stream()
                .flatMap(Optional::stream)
                .toList();
        if (addresses.size() == hosts.size()) {
            ueShares.forEach(share -> startUes(children, addresses, share));
        } else {
            children.stop();
        }
        return BsProcess.awaitEnds(hosts, children).contains(true);
    }

    private void advance(ResultFolder folder, Progress progress, long done) {
        begun = true;
        folder.begin();
        if (supervised) {
            spec.commandLine().getOut().println(BsCommand.PROGRESS + done);
        }
        progress.accept(done);
    }

    private List<String> bsArguments(List<Integer> cells, ResultFolder whole, int host) {
        List<String> arguments = nodeArguments(
                "bs",
                "--listen=" + Addresses.format(Addresses.loopback(0)),
                "--cells=" + IdRanges.format(cells),
                "--threads=" + bsThreads);
        if (bsProcesses == 1) {
            // Reserving the folder has given --out a value, even if the user gave none.
            arguments.addAll(Commands.arguments(spec, "--out", "--overwrite", "--capture", "--http"));
        } else {
            arguments.add("--out=" + whole.part(host));
            output.captureOfPart(host).ifPresent(file -> arguments.add("--capture-file=" + file));
        }
        overrides.overrides().forEach(assignment -> arguments.add("--set=" + assignment));
        arguments.addAll(List.of("--", scenario));
        return arguments;
    }

    private void startUes(Children children, List<String> addresses, List<Integer> ues) {
        List<String> arguments =
                nodeArguments("ue", "--ues=" + IdRanges.format(ues), "--wait=0", "--threads=" + ueThreads);
        addresses.forEach(address -> arguments.add("--bs=" + address));
        arguments.addAll(Commands.arguments(spec, "--stream-channel"));
        // One that fails before it has attached would leave the BS waiting for ever.
        var unused = children.start(arguments, Jvm.BUSY)
                .onExit()
                .thenAcceptAsync(
                        ue -> {
                            if (!begun) {
                                children.stopAfter(ue, "the process of UEs " + IdRanges.format(ues));
                            }
                        },
                        CompletableFuture.delayedExecutor(BS_FIRST_S, TimeUnit.SECONDS));
    }

    private List<String> nodeArguments(String... first) {
        List<String> arguments = new ArrayList<>(List.of(first));
        arguments.addAll(access.arguments());
        arguments.addAll(
                Commands.inherited(spec, "--external-command", "--external-timeout", "--insecure", "--scalar-kernels"));
        return arguments;
    }
}
