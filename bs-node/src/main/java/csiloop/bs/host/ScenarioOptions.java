package csiloop.bs.host;

import csiloop.bs.results.Origin;
import csiloop.scenario.BundledScenarios;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import csiloop.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that override a scenario. */
public final class ScenarioOptions {
    public static final String SCENARIO = "A scenario file, or the name of a bundled one.";

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Override a scenario key, such as feedback.delay=8ms. The value null removes it.")
    List<String> assignments = new ArrayList<>();

    @Option(names = "--seed", paramLabel = "N", description = "Override the seed.")
    @Nullable
    String seed;

    public Settings load(String fileOrName) {
        return BundledScenarios.load(fileOrName).with(overrides());
    }

    public Origin origin(String fileOrName) {
        return new Origin(fileOrName, overrides());
    }

    /** Each as KEY=VALUE. */
    public List<String> overrides() {
        return Stream.concat(assignments.stream(), Stream.ofNullable(seed).map(n -> "seed=" + n))
                .toList();
    }

    /** For a key, or KEY=VALUE, that the command sets itself: a --set of it or of its section would be lost. */
    public void refuseSetting(String fixed, String why) {
        for (String assignment : overrides()) {
            if ((keyOf(fixed) + ".").startsWith(keyOf(assignment) + ".")) {
                throw new InputException("--set " + assignment + ": " + keyOf(fixed) + " " + why);
            }
        }
    }

    private static String keyOf(String assignment) {
        return Names.key(assignment.split("=", 2)[0]);
    }
}
