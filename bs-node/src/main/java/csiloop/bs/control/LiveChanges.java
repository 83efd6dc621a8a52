package csiloop.bs.control;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.bs.RunPlan;
import csiloop.bs.ScenarioTree;
import csiloop.report.scheme.Scheme;
import csiloop.report.scheme.SchemePlan;
import csiloop.scenario.Deployment;
import csiloop.scenario.Scenario;
import csiloop.scenario.UeFeedback;
import csiloop.settings.InputException;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import csiloop.settings.Unit;
import csiloop.wire.Capabilities;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Makes a live change one more entry of the timeline, so that it is checked like one, and a rerun gives the same. */
final class LiveChanges {
    private static final List<String> KEYS =
            List.of("ues", "delay", "jitter", "loss", "bit_error_rate", "outage", "snr", "codebook", "max_rank");

    private LiveChanges() {}

    /** Refuses what can be told without reading the scenario again. */
    static void check(JsonNode request, RunPlan plan) {
        if (!request.isObject() || request.size() == (request.has("ues") ? 1 : 0)) {
            throw new InputException("send a JSON object that changes some of " + KEYS.subList(1, KEYS.size()));
        }
        request.properties().forEach(entry -> {
            if (!KEYS.contains(entry.getKey())
                    || !(entry.getValue().isTextual() || entry.getValue().isNumber())) {
                throw new InputException(
                        "'" + entry.getKey() + "' cannot be changed so; give a text or a number for some of " + KEYS);
            }
        });
        if (request.has("codebook")
                && !Capabilities.own()
                        .codebooks()
                        .contains(request.get("codebook").asText())) {
            throw new InputException("codebook: a live change takes a name from 'csiloop codebook list', and no file");
        }
        if (Unit.MS
                .parse(request.path("delay").asText())
                .filter(ms -> ms.signum() == 0)
                .isPresent()) {
            throw new InputException(
                    "delay: must be at least " + plan.scenario().numerology().format(1)
                            + " in a live change, since a delay of 0 changes when a UE measures");
        }
        if (plan.scenario().deployment().drops() > 1 || !plan.hasAllCells()) {
            throw new InputException(
                    "a live change needs a single drop and a single BS process, or the timeline could not repeat it");
        }
    }

    /** The plan with the change from this subframe on. The file holds the current scenario. */
    static RunPlan apply(RunPlan plan, Path scenarioFile, JsonNode request, int subframe) {
        if (subframe >= plan.scenario().subframesPerDrop()) {
            throw new InputException("the run ends before the change could hold");
        }
        ObjectNode entry = JsonNodeFactory.instance
                .objectNode()
                .put("at", plan.scenario().numerology().format(subframe));
        entry.setAll((ObjectNode) request);
        RunPlan read = readYielding(plan, scenarioFile, entry);
        return new RunPlan(
                keepingPositions(plan.scenario(), read.scenario(), subframe),
                plan.cellSettings(),
                read.yaml(),
                read.files(),
                plan.cells(),
                plan.defaultWarmup());
    }

    /**
     * A resolved scenario spells out the old codebook's defaults, such as its {@code max_rank}. Where a new codebook refuses
     * one of them, the entry gets that codebook's own default.
     */
    private static RunPlan readYielding(RunPlan plan, Path scenarioFile, ObjectNode entry) {
        try {
            return read(plan, scenarioFile, entry);
        } catch (InputException refusal) {
            String key = String.valueOf(refusal.getMessage()).replaceFirst("(?s):.*", "");
            String usual = entry.has("codebook") && !entry.has(key)
                    ? defaults(plan.scenario(), entry).get(key)
                    : null;
            if (usual == null || usual.startsWith("[")) {
                throw refusal;
            }
            return readYielding(plan, scenarioFile, entry.put(key, usual));
        }
    }

    /** The keys of the entry's codebook in its UEs' report mode. There are none if the two do not go together. */
    private static Map<String, String> defaults(Scenario scenario, ObjectNode entry) {
        Deployment deployment = scenario.deployment();
        try {
            int ue = Settings.empty()
                    .withOption("ues", "ues", List.of(entry.path("ues").asText("all")))
                    .read()
                    .ids("ues", scenario.feedback().size())
                    .get(0);
            SchemePlan old = scenario.feedback().get(ue).plan();
            Section keys = Settings.empty()
                    .with("mode=" + old.schemes().get(old.initial()).modeName())
                    .with("codebook=" + entry.path("codebook").asText())
                    .read()
                    .timedBy(scenario.numerology());
            var unused = Scheme.read(
                    keys, deployment.carrier().grid(), deployment.cqiTable(), deployment.bsAntennas(), old.antennas());
            return keys.toMap();
        } catch (InputException e) {
            return Map.of();
        }
    }

    /** A refusal starts with the key. Its place in the file or the timeline would mean nothing to whoever asked. */
    private static RunPlan read(RunPlan plan, Path scenarioFile, ObjectNode entry) {
        ArrayNode timeline = ScenarioTree.of(plan.yaml()).withArray("timeline");
        String assignment = "timeline=" + timeline.add(entry);
        try {
            return RunPlan.of(Settings.ofFile(scenarioFile).with(assignment));
        } catch (InputException e) {
            String place = "^(--set %s|%s:\\d+): (timeline\\[\\d+]\\.)?"
                    .formatted(Pattern.quote(assignment), Pattern.quote(scenarioFile.toString()));
            throw new InputException(String.valueOf(e.getMessage()).replaceFirst(place, ""), e);
        }
    }

    /** The hosts know each scheme by its position, so a new one must go last, wherever a fresh reading puts it. */
    private static Scenario keepingPositions(Scenario old, Scenario read, int subframe) {
        List<Scheme> schemes = new ArrayList<>(old.schemes());
        List<UeFeedback> feedback = new ArrayList<>();
        for (UeFeedback changed : read.feedback()) {
            SchemePlan before = old.feedback().get(feedback.size()).plan();
            Map<Integer, Integer> scripted = new HashMap<>(before.scripted());
            Integer added = changed.plan().scripted().get(subframe);
            if (added != null
                    && scripted.putIfAbsent(subframe, old.schemes().size()) == null
                    && schemes.size() == old.schemes().size()) {
                schemes.add(read.schemes().get(added));
            }
            feedback.add(new UeFeedback(
                    new SchemePlan(
                            before.ue(),
                            before.antennas(),
                            Collections.unmodifiableList(schemes),
                            before.initial(),
                            scripted,
                            before.auto(),
                            before.coding()),
                    changed.impairments(),
                    changed.shortestDelaySubframes()));
        }
        if (schemes.size() > old.schemes().size()
                && schemes.get(schemes.size() - 1).usesProgram()) {
            throw new InputException("codebook: cannot change live to a scheme that needs an external program");
        }
        return new Scenario(
                old.warmupSubframes(),
                old.measuredSubframes(),
                read.deployment(),
                List.copyOf(schemes),
                feedback,
                old.uplink(),
                old.multiUser(),
                old.tables(),
                old.pacing());
    }
}
