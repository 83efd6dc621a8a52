package csiloop.lab.sweep;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.external.ExternalCommand;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a sweep combines: each scenario, each value of each key, and each named curve. The last of these changes fastest.
 *
 * @param scenarios as the user named them
 */
record Grid(List<String> scenarios, List<Variation> variations, List<NamedCurve> curves) {
    /** The manifest's field for the settings and the command of each named curve. */
    static final String CURVES = "curves";

    Grid {
        if (Set.copyOf(scenarios).size() < scenarios.size()) {
            throw new InputException("a scenario comes twice");
        }
        if (variations.stream().map(Variation::key).distinct().count() < variations.size()) {
            throw new InputException("a key comes twice");
        }
    }

    /** The names of a point's labels. */
    List<String> columns() {
        return Stream.concat(Stream.of("scenario"), axes().stream().map(Variation::key))
                .toList();
    }

    /**
     * @param bases the settings of each scenario
     * @param shared the program of the points that need one and have none of their own
     */
    List<Point> points(List<Settings> bases, int seeds, Optional<ExternalCommand> shared) {
        double runs = axes().stream()
                .mapToDouble(each -> each.values().size())
                .reduce((double) seeds * scenarios.size(), (a, b) -> a * b);
        if (runs > Campaign.MAX_RUNS) {
            throw new InputException("the sweep has more than " + Campaign.MAX_RUNS + " runs");
        }
        List<List<String>> rows = List.of(List.of());
        for (Variation axis : axes()) {
            rows = rows.stream()
                    .flatMap(row -> axis.values().stream()
                            .map(value -> Stream.concat(row.stream(), Stream.of(value))
                                    .toList()))
                    .toList();
        }
        List<Point> points = new ArrayList<>();
        for (int i = 0; i < scenarios.size(); i++) {
            for (List<String> values : rows) {
                points.add(point(scenarios.get(i), bases.get(i), values, shared));
            }
        }
        refuseUnused(points, shared);
        return points;
    }

    private Point point(String scenario, Settings base, List<String> values, Optional<ExternalCommand> shared) {
        Optional<NamedCurve> curve = curveOf(values);
        List<String> assignments = IntStream.range(0, variations.size())
                .mapToObj(i -> variations.get(i).key() + "=" + values.get(i))
                .toList();
        try {
            Settings settings = base;
            for (String assignment : curve.map(NamedCurve::assignments).orElse(List.of())) {
                settings = settings.with("--curve", assignment);
            }
            for (String assignment : assignments) {
                settings = settings.with("--vary", assignment);
            }
            return Point.checked(
                    Stream.concat(Stream.of(name(scenario)), values.stream()).toList(),
                    settings,
                    curve.flatMap(NamedCurve::command).or(() -> shared));
        } catch (InputException e) {
            throw new InputException(
                    "nothing was run, since " + scenario + " fails"
                            + curve.map(each -> " for curve " + each.name()).orElse("")
                            + (assignments.isEmpty() ? "" : " at " + String.join(" ", assignments)) + ": "
                            + e.getMessage(),
                    e);
        }
    }

    /** A program that no point runs would let a built-in scheme pass for the user's. */
    private void refuseUnused(List<Point> points, Optional<ExternalCommand> shared) {
        List<Optional<NamedCurve>> users = points.stream()
                .filter(point -> point.command().isPresent())
                .map(point -> curveOf(point.labels()))
                .toList();
        for (NamedCurve curve : curves) {
            if (curve.command().isPresent() && !users.contains(Optional.of(curve))) {
                throw new InputException(
                        "--curve " + curve.name()
                                + " has a command, but none of its settings, such as feedback.mode=external, calls for a program");
            }
        }
        if (shared.isPresent()
                && users.stream()
                        .allMatch(curve -> curve.flatMap(NamedCurve::command).isPresent())) {
            throw new InputException("--external-command applies only to points that need a program, as with"
                    + " feedback.mode: external, and have none of their own");
        }
    }

    private Optional<NamedCurve> curveOf(List<String> labels) {
        return curves.stream()
                .filter(curve -> curve.name().equals(labels.get(labels.size() - 1)))
                .findFirst();
    }

    /** In tables and plots, the curves' names are the values of one more key. */
    private List<Variation> axes() {
        List<Variation> axes = new ArrayList<>(variations);
        if (!curves.isEmpty()) {
            axes.add(new Variation(
                    NamedCurve.COLUMN, curves.stream().map(NamedCurve::name).toList()));
        }
        return axes;
    }

    /** A scenario's name, without its folder and extension unless two would then be alike. */
    private String name(String scenario) {
        UnaryOperator<String> stem = text -> text.replaceFirst("(?s).*/", "").replaceFirst("\\.ya?ml$", "");
        return scenarios.stream().map(stem).distinct().count() == scenarios.size() ? stem.apply(scenario) : scenario;
    }

    ObjectNode manifest() {
        ObjectNode manifest = JsonNodeFactory.instance.objectNode();
        scenarios.stream().map(this::name).forEach(manifest.putArray("scenarios")::add);
        ArrayNode keys = manifest.putArray("keys");
        for (Variation axis : axes()) {
            ObjectNode entry = keys.addObject().put("key", axis.key());
            axis.values().forEach(entry.putArray("values")::add);
        }
        curves.forEach(curve -> manifest.withObjectProperty(CURVES).set(curve.name(), curve.toJson()));
        return manifest;
    }
}
