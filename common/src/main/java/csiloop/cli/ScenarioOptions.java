package csiloop.cli;

import csiloop.scenario.BundledScenarios;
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

    /** Each as KEY=VALUE. */
    public List<String> overrides() {
        return Stream.concat(assignments.stream(), Stream.ofNullable(seed).map(n -> "seed=" + n))
                .toList();
    }
}
