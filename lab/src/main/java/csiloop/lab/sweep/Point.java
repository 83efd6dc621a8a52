package csiloop.lab.sweep;

import csiloop.bs.RunPlan;
import csiloop.external.ExternalCommand;
import csiloop.external.ExternalProgram;
import csiloop.report.scheme.Scheme;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * One scenario of a campaign, checked, to be run with each seed.
 *
 * @param labels what tells it from the others
 * @param yaml resolved, with seed 0
 * @param files those that it names
 * @param command its external program, if it needs one
 * @param disjointSeeds for how many consecutive seeds its runs share no channel data
 * @param sharedWarmupMs its default warm-up, if that is for a predictor to learn in or for queues to fill
 */
public record Point(
        List<String> labels,
        Settings settings,
        String yaml,
        List<Path> files,
        Optional<ExternalCommand> command,
        boolean realTime,
        long disjointSeeds,
        OptionalDouble wantedUtilisation,
        OptionalDouble sharedWarmupMs) {
    /** Fails with an {@link InputException} if it could not run. */
    public static Point checked(List<String> labels, Settings settings, Optional<ExternalCommand> command) {
        RunPlan plan = RunPlan.of(settings.with("seed=0"));
        boolean usesProgram = plan.scenario().schemes().stream().anyMatch(Scheme::usesProgram);
        ExternalProgram.check(
                command.filter(unused -> usesProgram), plan.scenario().schemes());
        return new Point(
                labels,
                settings,
                plan.yaml(),
                plan.files(),
                command.filter(unused -> usesProgram),
                plan.scenario().pacing().isPresent(),
                plan.scenario().disjointSeeds(),
                plan.wantedUtilisation(),
                (plan.scenario().learningSubframes() > 0
                                        || plan.cellSettings().traffic.isPresent())
                                && !settings.read().has("warmup")
                        ? OptionalDouble.of(plan.scenario()
                                .numerology()
                                .millis(plan.scenario().warmupSubframes()))
                        : OptionalDouble.empty());
    }
}
