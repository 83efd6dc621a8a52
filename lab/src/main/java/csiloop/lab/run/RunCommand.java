package csiloop.lab.run;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.bs.host.BsCommand;
import csiloop.bs.host.OutputOptions;
import csiloop.bs.host.RunPlan;
import csiloop.cli.Commands;
import csiloop.cli.ExternalOptions;
import csiloop.cli.KernelOption;
import csiloop.cli.Progress;
import csiloop.cli.ScenarioOptions;
import csiloop.cli.Stopping;
import csiloop.external.ExternalProgram;
import csiloop.record.Json;
import csiloop.record.ResultFolder;
import csiloop.settings.IdRanges;
import csiloop.settings.InputException;
import csiloop.settings.RunFailure;
import csiloop.wire.Addresses;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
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
    KernelOption kernels;

    @Mixin
    ExternalOptions external;

    @Override
    public Integer call() {
        RunPlan plan = RunPlan.of(overrides.load(scenario));
        if (bsProcesses != 1) {
            throw new InputException("--bs-processes must be 1, since the scenario has one cell");
        }
        ExternalProgram.check(external.command(), plan.scenario().schemes());
        UeLayout layout = new UeLayout(ueProcesses, streamed);
        if (inProcess) {
            InProcessRun run = new InProcessRun(plan, layout, kernels.kernels(), external.command());
            return Stopping.onSignal(run.bs()::stop, () -> runThreads(run, plan));
        }
        List<List<Integer>> shares = layout.shares(plan.ueCount());
        Children children = new Children(
                spec.root().userObject().getClass().getName(),
                spec.commandLine().getErr());
        return Stopping.onSignal(children::stop, () -> runProcesses(children, plan, shares));
    }

    private int runThreads(InProcessRun run, RunPlan plan) {
        JsonNode summary;
        try (run;
                Progress progress = new Progress(plan.totalSubframes())) {
            run.bs().prepare();
            summary = run.run(output.open(run.bs(), plan), progress);
        }
        return output.conclude(summary, spec.commandLine().getOut());
    }

    private int runProcesses(Children children, RunPlan plan, List<List<Integer>> shares) {
        Process bs = children.start(
                bsArguments(),
                streamed
                        || plan.scenario().uplink().isPresent()
                        || plan.scenario().deployment().needsFile());
        boolean finished = false;
        try (children;
                Progress progress = new Progress(plan.totalSubframes());
                BufferedReader lines = bs.inputReader()) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (line.startsWith(BsCommand.LISTENING)) {
                    String address = line.substring(BsCommand.LISTENING.length());
                    shares.forEach(share -> startUes(children, address, share));
                } else if (line.startsWith(BsCommand.PROGRESS)) {
                    progress.accept(Long.parseLong(line.substring(BsCommand.PROGRESS.length())));
                }
                finished |= line.equals(BsCommand.FINISHED);
            }
        } catch (IOException e) {
            throw new RunFailure("lost touch with the BS process: " + e.getMessage(), e);
        }
        if (finished) {
            return output.conclude(
                    Json.read(new ResultFolder(output.folder()).summaryFile()),
                    spec.commandLine().getOut());
        }
        if (bs.exitValue() == Commands.BAD_INPUT) {
            // The BS has said what is wrong.
            return Commands.BAD_INPUT;
        }
        throw new RunFailure("the BS process ended with status " + bs.exitValue() + " and left no summary");
    }

    private List<String> bsArguments() {
        List<String> arguments = nodeArguments("bs", "--listen=" + Addresses.format(Addresses.loopback(0)));
        overrides.overrides().forEach(assignment -> arguments.add("--set=" + assignment));
        arguments.addAll(output.arguments());
        arguments.addAll(List.of("--", scenario));
        return arguments;
    }

    private void startUes(Children children, String address, List<Integer> ues) {
        List<String> arguments = nodeArguments("ue", "--bs=" + address, "--ues=" + IdRanges.format(ues), "--wait=0");
        if (streamed) {
            arguments.add("--stream-channel");
        }
        // One that fails before it has attached would leave the BS waiting for ever.
        var unused = children.start(arguments, true)
                .onExit()
                .thenAcceptAsync(
                        ue -> children.stopAfter(ue, "the process of UEs " + IdRanges.format(ues)),
                        CompletableFuture.delayedExecutor(BS_FIRST_S, TimeUnit.SECONDS));
    }

    private List<String> nodeArguments(String... first) {
        List<String> arguments = new ArrayList<>(List.of(first));
        arguments.addAll(external.arguments());
        Commands.plugins(spec.commandLine().getParseResult()).forEach(jar -> arguments.add("--plugin=" + jar));
        if (kernels.scalar()) {
            arguments.add("--scalar-kernels");
        }
        if (Commands.debugging(spec.commandLine().getParseResult())) {
            arguments.add("--debug");
        }
        return arguments;
    }
}
