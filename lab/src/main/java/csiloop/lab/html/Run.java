package csiloop.lab.html;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.bs.ScenarioTree;
import csiloop.bs.results.Origin;
import csiloop.bs.results.ResultFolder;
import csiloop.settings.InputException;
import csiloop.settings.Numerology;
import csiloop.settings.TextFiles;
import csiloop.settings.Unit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.yaml.snakeyaml.error.YAMLException;

/**
 * The folder of a run. Its scenario is read as plain YAML, since the plug-ins and files that it names may be gone.
 *
 * @param summary nothing if the run did not finish, or the file is damaged
 */
record Run(
        String name,
        ResultFolder folder,
        String yaml,
        JsonNode scenario,
        Optional<JsonNode> summary,
        Numerology numerology) {
    private static final int MAX_SCENARIO_BYTES = 16 << 20;

    static boolean isIn(Path folder) {
        return Files.isRegularFile(new ResultFolder(folder).scenarioFile())
                && !Files.exists(folder.resolve(SweepReport.PLAN))
                && !Files.exists(folder.resolve(ExplainReport.TABLE));
    }

    static Run read(String name, Path path) {
        ResultFolder folder = new ResultFolder(path);
        String yaml = TextFiles.read(folder.scenarioFile(), MAX_SCENARIO_BYTES);
        JsonNode scenario;
        try {
            scenario = ScenarioTree.of(yaml);
        } catch (YAMLException | ClassCastException e) {
            throw new InputException(folder.scenarioFile() + " is not the scenario that a run writes", e);
        }
        Optional<JsonNode> summary = folder.summary();
        if (summary.isPresent() && summary.get().path("format").asInt() != 1) {
            throw new InputException(
                    folder.summaryFile() + " is not of format 1, the only one that this version reads");
        }
        // Without a summary that has step_s, the carrier says how long a subframe is. Only NR's has a spacing.
        Numerology ofCarrier = Unit.KHZ
                .parse(scenario.at("/carrier/subcarrier_spacing").asText())
                .map(khz -> Numerology.nr(khz.intValue(), Optional.empty()))
                .orElse(Numerology.LTE);
        Numerology numerology = summary.map(json -> json.get("step_s"))
                .map(step -> Numerology.ofStepS(step.asDouble())
                        .orElseThrow(() -> new InputException(
                                folder.summaryFile() + ": step_s is not the length of a subframe, such as 0.001")))
                .orElse(ofCarrier);
        return new Run(name, folder, yaml, scenario, summary, numerology);
    }

    /** Nothing for a run of a sweep, whose plan says that. */
    Optional<Origin> origin() {
        return folder.inputs().flatMap(Origin::in);
    }

    Optional<Path> file(String file) {
        return Optional.of(folder.path().resolve(file)).filter(Files::exists);
    }

    long warmupSubframes() {
        return subframes("warmup", Unit.MS);
    }

    /** The measured subframes of one drop. */
    long measuredSubframes() {
        return subframes("duration", Unit.S);
    }

    private long subframes(String key, Unit bare) {
        return numerology
                .parse(scenario.path(key).asText(), bare)
                .orElseThrow(() -> new InputException(
                        folder.scenarioFile() + " has no " + key + ", so it is not the scenario that a run writes"));
    }

    /** Each value by its dotted key. A list is one value. The other inputs that are on record follow. */
    Map<String, String> settings() {
        Map<String, String> values = new LinkedHashMap<>();
        flatten("", scenario, values);
        folder.inputs().ifPresent(inputs -> {
            values.put("--external-command", inputs.path("external_command").asText(""));
            inputs.path("files")
                    .forEach(file -> values.put(
                            "SHA-256 of " + file.path("path").asText(),
                            String.format("%.16s", file.path("sha256").asText())));
        });
        return values;
    }

    private static void flatten(String prefix, JsonNode section, Map<String, String> values) {
        section.properties().forEach(entry -> {
            JsonNode value = entry.getValue();
            if (value.isObject()) {
                flatten(prefix + entry.getKey() + ".", value, values);
            } else {
                values.put(
                        prefix + entry.getKey(),
                        value.isArray() ? value.toString().replace("\"", "") : value.asText());
            }
        });
    }
}
