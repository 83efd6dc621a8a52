package csiloop.lab;

import csiloop.scenario.BundledScenarios;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code scenarios} command. */
@Command(name = "scenarios", description = "List the bundled scenarios, or print one as a starting point.")
final class ScenariosCommand implements Runnable {
    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "NAME", arity = "0..1", description = "The scenario to print.")
    @Nullable
    String name;

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        if (name != null) {
            out.print(BundledScenarios.text(name));
        } else {
            BundledScenarios.names()
                    .forEach(each -> out.printf("%-25s %s%n", each, BundledScenarios.description(each)));
        }
        out.flush();
    }
}
