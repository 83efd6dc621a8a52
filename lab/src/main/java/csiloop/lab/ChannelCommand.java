package csiloop.lab;

import csiloop.bs.RunPlan;
import csiloop.bs.host.Progress;
import csiloop.bs.host.ScenarioOptions;
import csiloop.lab.output.ArrayWriter;
import csiloop.lab.output.NewFile;
import csiloop.lab.sweep.Campaign;
import csiloop.scenario.Deployment;
import csiloop.scenario.Scenario;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code channel} commands. */
@Command(name = "channel", description = "Work with a scenario's channel.", subcommands = ChannelCommand.Export.class)
final class ChannelCommand {
    @Command(
            name = "export",
            description = "Write each UE's fading from time 0 for the scenario's duration, with unit mean power, "
                    + "as a complex array [ue, time, frequency, rx, tx].")
    static final class Export implements Runnable {
        /** No study draws a seed so large, and nobody counts up to it. */
        private static final long TRAINING_SEEDS = 1_000_000_000_000L;

        @Spec
        CommandSpec spec;

        @Parameters(paramLabel = "SCENARIO", description = ScenarioOptions.SCENARIO)
        String scenario;

        @Option(names = "--out", required = true, paramLabel = "FILE", description = "A .npy, .mat or .csv file.")
        Path out = Path.of("");

        @Option(names = "--overwrite", description = "Replace the file if it exists.")
        boolean overwrite;

        @Option(
                names = "--seeds",
                paramLabel = "N",
                description = "Write the UEs of so many seeds, from the scenario's on. Default: ${DEFAULT-VALUE}.")
        int seeds = 1;

        @Option(
                names = "--every",
                paramLabel = "TIME",
                description = "Write one subframe in so much time. Default: all.")
        Optional<String> every = Optional.empty();

        @Option(
                names = "--eigenvectors",
                description =
                        "Write what codebook learned would compress instead, as [ue, time, layer, subband, port].")
        boolean eigenvectors;

        @Option(
                names = "--training",
                description = "Add 10^12 to each seed, so that no run meets these channels by accident.")
        boolean training;

        @Mixin
        ScenarioOptions overrides;

        @Override
        public void run() {
            ArrayWriter format = ArrayWriter.of(out);
            Settings given = overrides.load(scenario);
            Settings loaded = training ? forTraining(given) : given;
            List<Long> each = Campaign.seeds(loaded, seeds);
            RunPlan plan = RunPlan.of(loaded);
            ChannelExport export = new ChannelExport(plan.scenario(), stepSubframes(plan.scenario()), eigenvectors);
            long[] shape = export.shape(each.size());
            NewFile.write(
                    out,
                    overwrite,
                    Stream.concat(Stream.of(Path.of(scenario)), plan.files().stream())
                            .toList(),
                    stream -> format.write(
                            stream, eigenvectors ? "V" : "H", shape, ArrayWriter.Precision.COMPLEX64, writer -> {
                                try (Progress progress = new Progress("seeds", each.size())) {
                                    for (long seed : each) {
                                        export.write(
                                                Deployment.read(loaded.with("seed=" + seed)
                                                        .read()),
                                                writer);
                                        progress.accept(seed - each.get(0) + 1);
                                    }
                                }
                            }));
            spec.commandLine().getOut().println(out + ": complex64 " + export.axes() + " = " + Arrays.toString(shape));
        }

        private int stepSubframes(Scenario read) {
            return every.map(time -> Settings.empty()
                            .with("--every", "every=" + time)
                            .read()
                            .timedBy(read.numerology())
                            .subframes("every", 1, 1, Integer.MAX_VALUE))
                    .orElse(1);
        }

        private static Settings forTraining(Settings settings) {
            if (RunPlan.of(settings).scenario().deployment().needsFile()) {
                throw new InputException(
                        "--training: every seed of a trace meets the same recordings; train on another file than the one that you run on");
            }
            return settings.with("seed=" + (Deployment.readSeed(settings.read()) % TRAINING_SEEDS + TRAINING_SEEDS));
        }
    }
}
