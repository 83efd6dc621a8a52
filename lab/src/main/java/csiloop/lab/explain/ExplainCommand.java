package csiloop.lab.explain;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.bs.RunPlan;
import csiloop.bs.host.ScenarioOptions;
import csiloop.cli.Commands;
import csiloop.cli.Stopping;
import csiloop.lab.html.Reports;
import csiloop.lab.run.LoadSearch;
import csiloop.lab.sweep.Campaign;
import csiloop.lab.sweep.CampaignOptions;
import csiloop.lab.sweep.LocalRunner;
import csiloop.lab.sweep.RunStore;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import csiloop.settings.Unit;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code explain} command. */
@Command(name = "explain", description = "Show how much throughput each impairment of the feedback costs.")
public final class ExplainCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "SCENARIO", description = ScenarioOptions.SCENARIO)
    String scenario = "";

    @Mixin
    ScenarioOptions overrides;

    @Mixin
    CampaignOptions options;

    @Option(
            names = "--keep",
            paramLabel = "SHARE",
            description = "Find the delay and error rate that keep this much. Default: 90%%.")
    String keep = "90%";

    @Option(
            names = "--figure",
            paramLabel = "NAME",
            description = "Count in throughput, upt or upt-p5. Default: upt with bursty traffic, and else throughput.")
    Optional<String> figureName = Optional.empty();

    @Override
    public Integer call() {
        double share = Unit.FRACTION
                .parse(keep)
                .map(BigDecimal::doubleValue)
                .filter(value -> value > 0 && value < 1)
                .orElseThrow(
                        () -> new InputException("--keep: '" + keep + "' is not a share between 0 and 1, such as 90%"));
        Settings settings = overrides.load(scenario);
        List<Long> seeds = options.seeds(settings);
        Figure figure = Figure.of(
                figureName, RunPlan.of(settings).cellSettings().traffic.isPresent());
        Experiment experiment = Experiment.of(
                Variant.of(LoadSearch.settled(settings, spec.commandLine().getOut())));
        ObjectNode manifest = JsonNodeFactory.instance.objectNode().put("scenario", scenario);
        try (Campaign campaign = options.open(
                experiment.points(),
                seeds,
                "explain.json",
                manifest,
                List.of(scenario),
                overrides.overrides(),
                Optional.empty(),
                false)) {
            return run(experiment, campaign, figure, share);
        }
    }

    private int run(Experiment experiment, Campaign campaign, Figure figure, double share) {
        LocalRunner runner = new LocalRunner(campaign);
        return Stopping.onSignal(runner::stop, () -> {
            runner.run(options.jobs(), 0, 1);
            int status =
                    CampaignOptions.conclude(campaign, 0, 1, spec.commandLine().getErr());
            if (status == Commands.DONE) {
                show(new Explanation(experiment, campaign, figure, share), campaign.store());
            }
            return status;
        });
    }

    private void show(Explanation explanation, RunStore store) {
        PrintWriter out = spec.commandLine().getOut();
        explanation.text().forEach(out::println);
        out.println();
        out.println("Table      " + store.write("explain.csv", explanation.csv()));
        out.println("Report     " + Reports.write(store.folder()));
    }
}
