package csiloop.lab.explain;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.bs.RunPlan;
import csiloop.bs.ScenarioTree;
import csiloop.lab.plot.Csv;
import csiloop.lab.sweep.Point;
import csiloop.prediction.Prediction;
import csiloop.report.scheme.Scheme;
import csiloop.scenario.Scenario;
import csiloop.settings.InputException;
import csiloop.settings.Numerology;
import csiloop.settings.Settings;
import csiloop.settings.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A resolved scenario with the feedback of all its UEs changed in the same way. Immutable. */
record Variant(ObjectNode tree, Numerology numerology) {
    private static final String ESTIMATION_ERROR = "estimation_error";
    private static final List<String> PART_PERIODS = List.of(
            "cqi_period",
            "pmi_period",
            "w1_period",
            "ri_period",
            "ri_offset",
            "cqi_pmi_config_index",
            "ri_config_index");

    /** Refuses a scenario whose loss cannot be split into steps, such as one whose feedback changes over time. */
    static Variant of(Settings settings) {
        RunPlan plan = RunPlan.of(settings.with("record.tables=false"));
        ObjectNode tree = ScenarioTree.of(plan.yaml());
        boolean scripted = tree.path("timeline")
                .valueStream()
                .flatMap(JsonNode::propertyStream)
                .anyMatch(entry -> !Set.of("at", "ues", "snr").contains(entry.getKey()));
        boolean external = plan.scenario().schemes().stream().anyMatch(Scheme::usesProgram);
        if (scripted
                || external
                || plan.scenario().uplink().isPresent()
                || plan.scenario().pacing().isPresent()) {
            throw new InputException(
                    "explain is for the downlink in lockstep; leave out any uplink, clock: realtime, mode external, codebook learned, predictor external, and timeline entries that change the feedback");
        }
        Variant variant = new Variant(tree, plan.scenario().numerology());
        if (2 * variant.meanAgeSubframes() > plan.scenario().measuredSubframes()) {
            throw new InputException("duration: must be at least twice the reports' mean age, "
                    + Csv.number(variant.meanAgeSubframes() * variant.numerology.millis(1))
                    + "ms, to show what they are worth");
        }
        return variant.withWarmupOfAtLeast(plan.scenario().firstReportsSubframe());
    }

    /** This variant as a point to run, or nothing if such a scenario is refused. */
    Optional<Point> point(String name) {
        try {
            return Optional.of(checked(name));
        } catch (InputException doesNotApply) {
            return Optional.empty();
        }
    }

    Point checked(String name) {
        return Point.checked(List.of(name), Settings.ofText(tree.toString(), name), Optional.empty());
    }

    Variant with(String key, String value) {
        return edited(feedback -> feedback.put(key, value));
    }

    Variant withoutErrors() {
        return edited(
                feedback -> feedback.remove(List.of("bit_error_rate", "link_snr", "link_fading", "error_fields")));
    }

    /** With UEs that measure their channel without error. */
    Variant withExactChannel() {
        Variant exact = copy();
        exact.tree.findParents(ESTIMATION_ERROR).forEach(ue -> ((ObjectNode) ue).remove(ESTIMATION_ERROR));
        return exact;
    }

    String describeEstimation() {
        return tree.findValuesAsText(ESTIMATION_ERROR).stream()
                .distinct()
                .collect(Collectors.joining("/", ESTIMATION_ERROR + " ", ""));
    }

    Variant uncoded() {
        return edited(feedback -> feedback.remove(List.of("coding", "code_rate", "link_symbols", "part1_share")));
    }

    /** With UEs that report what they have just measured. */
    Variant holding() {
        List<String> keys = new ArrayList<>(Prediction.KEYS);
        scenario()
                .schemes()
                .forEach(scheme -> keys.addAll(scheme.prediction().parameters().keySet()));
        return edited(feedback -> withInner(feedback.remove(keys)).forEach(section -> section.remove(keys)));
    }

    /** With this predictor at its defaults, and the same measurements. */
    Variant predicting(String predictor) {
        List<String> keys = scenario().schemes().stream()
                .flatMap(scheme -> scheme.prediction().parameters().keySet().stream())
                .toList();
        return edited(feedback -> withInner(feedback.remove(keys))
                .forEach(section -> section.remove(keys).put("predictor", predictor)));
    }

    /** Those that the groups have, apart from {@code hold}. */
    List<String> predictors() {
        return tree.findValuesAsText("predictor").stream()
                .filter(name -> !name.equals("hold"))
                .distinct()
                .toList();
    }

    /** The subframe by which every UE's first prediction can have reached its cell. */
    int firstPredictionsSubframe() {
        Scenario scenario = scenario();
        return scenario.firstReportsSubframe() + scenario.learningSubframes();
    }

    private Scenario scenario() {
        return RunPlan.of(Settings.ofText(tree.toString(), "trial")).scenario();
    }

    Variant withoutLoss() {
        return edited(feedback ->
                feedback.remove(List.of("loss", "loss_model", "burst_duration", "burst_loss", "background_loss")));
    }

    /** With every part in every report, as far as the mode allows. */
    Variant withPeriod(int subframes) {
        return edited(feedback -> withInner(feedback)
                .forEach(section ->
                        section.put("period", numerology.format(subframes)).remove(PART_PERIODS)));
    }

    /** Each subband's eigenvectors and CQI, at the same ranks, in every subframe and at once. */
    Variant ideal() {
        return ideal(false);
    }

    /** The same, but where the mode is NR's, at this variant's times. */
    Variant idealAtNrTimes() {
        return ideal(true);
    }

    private Variant ideal(boolean atNrTimes) {
        Variant ideal = copy();
        Scenario scenario = scenario();
        int firstUe = 0;
        List<JsonNode> groups = ideal.groups();
        for (int i = 0; i < groups.size(); i++) {
            List<Integer> ranks = scenario.feedback()
                    .get(firstUe)
                    .plan()
                    .possible()
                    .get(0)
                    .context()
                    .ranks();
            ObjectNode feedback = ideal.sections().get(i);
            if (atNrTimes && feedback.path("mode").asText().equals("nr")) {
                feedback.retain("mode", "reporting", "period", "delay");
            } else {
                feedback.removeAll()
                        .put("mode", "subband")
                        .put("period", numerology.format(1))
                        .put("delay", "0ms");
            }
            ranks.forEach(feedback.put("codebook", "ideal").putArray("ranks")::add);
            firstUe += groups.get(i).path("count").asInt();
        }
        return ideal;
    }

    /** With a short warm-up, a long delay would leave the first measured subframes without any report. */
    Variant withWarmupOfAtLeast(int subframes) {
        double warmup = Math.max(subframes, subframes(tree, "warmup"));
        return new Variant(tree.deepCopy().put("warmup", numerology.format(warmup)), numerology);
    }

    int firstReportsSubframe() {
        return scenario().firstReportsSubframe();
    }

    /** Whether every UE's first report has come when the warm-up ends. False too if such a scenario is refused. */
    boolean startsWarm() {
        return point("trial").isPresent() && firstReportsSubframe() <= subframes(tree, "warmup");
    }

    /** The age of a report in use, averaged over a period and over the groups. */
    double meanAgeSubframes() {
        return sections().stream()
                .flatMap(feedback -> withInner(feedback)
                        .filter(section -> section.has("period"))
                        .limit(1)
                        .map(section -> subframes(feedback, "delay")
                                + subframes(feedback, "jitter") / 2.0
                                + (subframes(section, "period") - 1) / 2.0))
                .mapToDouble(Double::doubleValue)
                .average()
                .orElseThrow();
    }

    double longestDelayMs() {
        return numerology.millis(1)
                * sections().stream()
                        .mapToDouble(feedback -> subframes(feedback, "delay"))
                        .max()
                        .orElseThrow();
    }

    boolean hasNrMode() {
        return tree.findValuesAsText("mode").contains("nr");
    }

    boolean hasLteMode() {
        return tree.findValuesAsText("mode").stream().anyMatch(mode -> mode.matches("pu[sc]ch-.*"));
    }

    /** The values that the groups have under these keys, for people to read. */
    String describe(String... keys) {
        return Stream.of(keys)
                .filter(key -> sections().stream().anyMatch(feedback -> feedback.findValue(key) != null))
                .map(key -> key + " "
                        + sections().stream()
                                .map(feedback -> feedback.findPath(key).asText("-"))
                                .distinct()
                                .collect(Collectors.joining("/")))
                .collect(Collectors.joining("; "));
    }

    private Variant copy() {
        return new Variant(tree.deepCopy(), numerology);
    }

    private Variant edited(Consumer<ObjectNode> change) {
        Variant copy = copy();
        copy.sections().forEach(change);
        return copy;
    }

    private List<JsonNode> groups() {
        return tree.path("ue").has("groups")
                ? tree.at("/ue/groups").valueStream().toList()
                : List.of(tree);
    }

    private List<ObjectNode> sections() {
        return groups().stream()
                .map(group -> (ObjectNode) group.path("feedback"))
                .toList();
    }

    /** Codebook auto has a section for each of its two schemes. */
    private static Stream<ObjectNode> withInner(ObjectNode feedback) {
        List<ObjectNode> inner = feedback.valueStream()
                .filter(JsonNode::isObject)
                .map(ObjectNode.class::cast)
                .toList();
        return inner.isEmpty() ? Stream.of(feedback) : inner.stream();
    }

    private double subframes(JsonNode section, String key) {
        return numerology.parse(section.path(key).asText(), Unit.MS).orElse(0L).doubleValue();
    }
}
