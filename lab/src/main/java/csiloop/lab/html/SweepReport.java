package csiloop.lab.html;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.bs.record.SummaryText;
import csiloop.lab.plot.Axis;
import csiloop.lab.plot.Chart;
import csiloop.lab.plot.Curve;
import csiloop.lab.plot.Plot;
import csiloop.node.Json;
import csiloop.prediction.Prediction;
import csiloop.settings.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The means of a sweep against its first key, with a curve for each combination of the rest. */
final class SweepReport {
    static final String PLAN = "sweep.json";
    private static final String RUNS = "sweep.csv";
    private static final String MEANS = "means.csv";
    private static final String SCENARIO = "scenario";
    private static final String CURVE = "curve";

    private final List<Row> runs;
    private final List<Row> means;

    /** The columns that tell the points apart. The first is the x axis. */
    private final List<String> keys = new ArrayList<>();

    private final JsonNode plan;
    private final CampaignPlan campaign;

    SweepReport(Path folder) {
        plan = Json.read(folder.resolve(PLAN));
        if (plan.path("format").asInt() != 1) {
            throw new InputException(
                    folder.resolve(PLAN) + " is not of format 1, the only one that this version reads");
        }
        campaign = new CampaignPlan(folder, plan);
        plan.path("keys").forEach(key -> keys.add(key.path("key").asText()));
        if (keys.isEmpty() || plan.path("scenarios").size() > 1) {
            keys.add(SCENARIO);
        }
        runs = Files.exists(folder.resolve(RUNS)) ? Row.readAll(folder.resolve(RUNS), 1) : List.of();
        means = runs.isEmpty() && !Files.exists(folder.resolve(MEANS))
                ? List.of()
                : Row.readAll(folder.resolve(MEANS), rowsOfMeans());
    }

    /** One for each point and figure. The figures are the columns of the runs' table that follow the digest. */
    private long rowsOfMeans() {
        List<String> columns = runs.isEmpty() ? List.of() : runs.get(0).cells().getHeader();
        if (!columns.contains("digest")) {
            return 0;
        }
        long figures = columns.size() - 1L - columns.indexOf("digest");
        return figures
                * runs.stream()
                        .map(row -> keys.stream().map(row::text).toList())
                        .distinct()
                        .count();
    }

    /** The throughput chart, which is the users' with bursty traffic, and the uplink's if the downlink carried nothing. */
    Optional<Plot> throughput() {
        return Stream.of(SummaryFigure.USER_THROUGHPUT, "throughput_bps")
                .flatMap(wanted ->
                        figures().stream().filter(figure -> figure.path().endsWith(wanted)))
                .findFirst()
                .map(this::chart);
    }

    /** A sweep of the uplink alone has downlink figures, but they are all 0. */
    private List<SummaryFigure> figures() {
        boolean uplinkAlone = means.stream().anyMatch(row -> row.text("figure").startsWith("uplink."))
                && of(SummaryFigure.MAIN.get(0)).stream().allMatch(row -> row.number("mean") == 0);
        return SummaryFigure.MAIN.stream()
                .filter(figure ->
                        !of(figure).isEmpty() && (!uplinkAlone || figure.path().startsWith("uplink.")))
                .toList();
    }

    private List<Row> of(SummaryFigure figure) {
        return means.stream()
                .filter(row -> row.text("figure").equals(figure.path()) && !Double.isNaN(row.number("mean")))
                .toList();
    }

    void addTo(Page page) {
        String varied = plan.path("keys")
                .valueStream()
                .map(key -> key.path("key").asText())
                .filter(key -> !key.equals(CURVE))
                .collect(Collectors.joining(" and "));
        page.heading("Sweep of " + CampaignPlan.joined(plan.path("scenarios"), ", ")
                + (varied.isEmpty() ? "" : " over " + varied) + campaign.overrides());
        page.paragraph(campaign.seeds());
        long planned = plan.path("keys")
                .valueStream()
                .mapToLong(key -> key.path("values").size())
                .reduce(
                        (long) plan.path("seeds").size()
                                * plan.path("scenarios").size(),
                        (a, b) -> a * b);
        long complete = runs.stream()
                .filter(row -> row.text("status").equals("complete"))
                .count();
        if (complete < planned) {
            page.warning("Only " + complete + " of " + planned + " runs are complete; see sweep.csv.");
        }
        if (occurs("feedback.foreseen")) {
            page.warning("The " + SummaryText.BOUND + ".");
        }
        if (occurs("feedback.unpredicted")) {
            page.warning("At some points, " + SummaryText.LEARNING + ".");
        }
        if (occurs("traffic.overloaded")) {
            page.warning("Some points are left out for " + SummaryText.OVERLOAD + ".");
        }
        campaign.addSettings(page);
        if (keys.contains(CURVE)) {

            page.table(
                    List.of("Curve", "Its own settings", "Its own program"),
                    plan.path("curves").properties().stream()
                            .map(curve -> List.of(
                                    curve.getKey(),
                                    CampaignPlan.joined(curve.getValue().path("settings"), "\n"),
                                    curve.getValue().path("command").asText("")))
                            .toList());
        }
        for (SummaryFigure figure : figures()) {
            page.heading(figure.label());
            page.plot(chart(figure), figure.meaning());
            table(page, figure);
        }
    }

    /** It is kept narrow, so that a phone shows the changes. The runs are counted only where some are missing. */
    private void table(Page page, SummaryFigure figure) {
        List<Row> rows = of(figure);
        boolean counted = rows.stream()
                .anyMatch(row -> row.number("runs") != plan.path("seeds").size());
        List<String> header = new ArrayList<>(keys.stream().map(this::shortName).toList());
        header.addAll(counted ? List.of("Runs", "Mean") : List.of("Mean"));
        references().values().forEach(words -> header.add("Change from " + words));
        page.table(header, rows.stream().map(row -> cells(row, figure, counted)).toList());
    }

    /** What the changes are counted from, by the prefix of their columns. */
    private Map<String, String> references() {
        Map<String, String> references = new LinkedHashMap<>();
        Row first = means.get(0);
        if (first.has("own_difference")) {
            references.put("own_", setting(first, keys.get(0)));
        }
        if (first.has("curve_difference")) {
            references.put("curve_", keys.contains(CURVE) ? first.text(CURVE) : curveName(first));
        }
        return references.isEmpty() ? Map.of("", "the first row") : references;
    }

    private boolean occurs(String count) {
        return means.stream().anyMatch(row -> row.text("figure").equals(count) && row.number("mean") > 0);
    }

    private List<String> cells(Row row, SummaryFigure figure, boolean counted) {
        List<String> cells = new ArrayList<>(keys.stream()
                .map(key -> SettingAxis.withUnit(key, value(row, key)))
                .toList());
        if (counted) {
            cells.add(row.text("runs"));
        }
        cells.add(figure.text(row.number("mean"), row.halfWidth("mean", "low", "high")));
        for (String prefix : references().keySet()) {
            if (isRoundOff(row, prefix + "difference")) {
                cells.add("0");
                continue;
            }
            String percent = figure.isRate() && row.has(prefix + "percent") ? row.change(prefix + "percent", 1) : "";
            cells.add(row.change(prefix + "difference", figure.factor())
                    + (percent.isEmpty() || percent.equals("0") ? "" : "\n(" + percent + "%)"));
        }
        return cells;
    }

    /** The same values, summed in another order, differ in their last bits. */
    private static boolean isRoundOff(Row row, String column) {
        double halfWidth = row.halfWidth(column, column + "_low", column + "_high");
        return Math.abs(row.number(column)) + (Double.isNaN(halfWidth) ? 0 : halfWidth)
                < 1e-12 * Math.abs(row.number("mean"));
    }

    private Chart chart(SummaryFigure figure) {
        String key = keys.get(0);
        List<String> values =
                means.stream().map(row -> value(row, key)).distinct().toList();
        SettingAxis x = switch (key) {
            case SCENARIO -> SettingAxis.categories("Scenario", values, false);
            case CURVE -> SettingAxis.categories("Curve", values, false);
            default -> SettingAxis.of(key, values);
        };
        Map<String, List<Curve.Point>> curves = new LinkedHashMap<>();
        // Every curve is in every chart, so that it has the same colour in all.
        means.forEach(row -> curves.putIfAbsent(curveName(row), new ArrayList<>()));
        for (Row row : of(figure)) {
            Objects.requireNonNull(curves.get(curveName(row)))
                    .add(x.point(
                            value(row, key),
                            figure.factor() * row.number("mean"),
                            figure.factor() * row.halfWidth("mean", "low", "high")));
        }
        return new Chart(
                figure.name()
                        + (occurs("feedback.foreseen") && keys.stream().noneMatch(each -> each.endsWith(".predictor"))
                                ? " (a bound)"
                                : ""),
                x.axis(),
                Axis.linear(figure.label()),
                curves.entrySet().stream()
                        .map(curve -> x.curve(curve.getKey(), curve.getValue()))
                        .toList());
    }

    private static String value(Row row, String key) {
        return key.endsWith(".predictor") ? Prediction.label(row.text(key)) : row.text(key);
    }

    private String curveName(Row row) {
        if (keys.size() == 1) {
            return keys.contains(SCENARIO) ? "mean" : row.text(SCENARIO);
        }
        return keys.stream().skip(1).map(key -> setting(row, key)).collect(Collectors.joining(", "));
    }

    private String setting(Row row, String key) {
        return (key.equals(SCENARIO) || key.equals(CURVE) ? "" : shortName(key) + " ")
                + SettingAxis.withUnit(key, value(row, key));
    }

    /** The last part of a key, unless another ends alike, as bs.antennas and ue.antennas do. */
    private String shortName(String key) {
        String last = key.substring(key.lastIndexOf('.') + 1);
        return keys.stream().filter(other -> other.endsWith("." + last)).count() > 1 ? key : last;
    }
}
