package csiloop.lab.gym;

import csiloop.bs.host.ScenarioOptions;
import csiloop.cli.Commands;
import csiloop.cli.ExternalOptions;
import csiloop.cli.KernelOption;
import csiloop.cli.Stopping;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code gym} command. */
@Command(
        name = "gym",
        description = "Let an agent choose each block's MCS, by lines of JSON on standard input and output.")
public final class GymCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "SCENARIO", description = ScenarioOptions.SCENARIO)
    String scenario;

    @Mixin
    ScenarioOptions overrides;

    @Mixin
    KernelOption kernels;

    @Mixin
    ExternalOptions external;

    @Override
    public Integer call() {
        overrides.refuseSetting("seed", "is given with each reset");
        GymServer server = new GymServer(
                overrides.load(scenario),
                kernels.kernels(),
                external.command(),
                spec.commandLine().getOut());
        PrintStream answers = System.out;
        // What a plug-in prints must not get between the answers.
        System.setOut(System.err);
        try {
            return Stopping.onSignal(server::stop, () -> {
                server.serve(new InputStreamReader(System.in, StandardCharsets.UTF_8));
                return Commands.DONE;
            });
        } finally {
            System.setOut(answers);
        }
    }
}
