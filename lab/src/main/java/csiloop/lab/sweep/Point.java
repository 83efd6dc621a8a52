package csiloop.lab.sweep;

import csiloop.bs.host.RunPlan;
import csiloop.external.ExternalCommand;
import csiloop.external.ExternalProgram;
import csiloop.record.Product;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * One scenario of a campaign, checked, to be run with each seed.
 *
 * @param labels what tells it from the others
 * @param yaml resolved, with seed 0
 */
public record Point(List<String> labels, Settings settings, String yaml, boolean realTime) {
    private static final int ID_BYTES = 8;

    /** Fails with an {@link InputException} if it could not run. */
    public static Point checked(List<String> labels, Settings settings, Optional<ExternalCommand> command) {
        RunPlan plan = RunPlan.of(settings.with("seed=0"));
        ExternalProgram.check(
                command.filter(unused -> usesProgram(plan)), plan.scenario().schemes());
        return new Point(labels, settings, plan.yaml(), plan.scenario().pacing().isPresent());
    }

    static boolean usesProgram(RunPlan plan) {
        return plan.scenario().schemes().stream()
                .anyMatch(scheme -> scheme.modeName().equals("external"));
    }

    /** Names a run by what decides its result, so that it is found again, and equal points share their runs. */
    String runId(long seed) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256")
                    .digest((Product.version() + "\n" + yaml).getBytes(StandardCharsets.UTF_8));
            return HexFormat.of().formatHex(hash, 0, ID_BYTES) + "-" + seed;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
