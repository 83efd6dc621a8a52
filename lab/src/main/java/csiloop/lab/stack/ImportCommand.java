package csiloop.lab.stack;

import csiloop.bs.RunPlan;
import csiloop.lab.payload.Setup;
import csiloop.lab.rrc.CsiConfig;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code import} command. */
@Command(name = "import", description = "Print the CSI configuration of a real RRC message as a scenario.")
public final class ImportCommand implements Runnable {
    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "The message as tshark -V or Wireshark prints it, or a pcap.")
    Path file;

    @Mixin
    MessageOptions message;

    @Override
    public void run() {
        CsiConfig config = message.read(file);
        List<Setup> usable = config.setups().chosen(message.report()).usable();
        Setup setup = usable.stream()
                .filter(each -> each.schedule().isPresent())
                .findFirst()
                .orElse(usable.get(0));
        String scenario = config.scenario(setup.id());
        try {
            RunPlan unused = RunPlan.of(Settings.ofText(scenario, "the scenario"));
        } catch (InputException e) {
            throw new InputException(file + ": csiloop cannot run report " + setup.id() + ": " + e.getMessage(), e);
        }
        if (message.report().isEmpty() && config.setups().size() > 1) {
            spec.commandLine()
                    .getErr()
                    .println(file + " has " + config.setups().size() + " reports. This is report " + setup.id()
                            + "; --report chooses another.");
        }
        spec.commandLine().getOut().print(scenario);
        spec.commandLine().getOut().flush();
    }
}
