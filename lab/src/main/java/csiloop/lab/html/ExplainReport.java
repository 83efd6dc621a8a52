package csiloop.lab.html;

import csiloop.lab.plot.Axis;
import csiloop.lab.plot.Bars;
import csiloop.lab.plot.Chart;
import csiloop.lab.plot.Curve;
import csiloop.lab.plot.Digits;
import csiloop.lab.plot.Plot;
import csiloop.node.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Where the throughput goes between ideal feedback and a scenario's own. */
final class ExplainReport {
    static final String TABLE = "explain.csv";
    private static final double MBIT = 1e-6;
    private static final String THROUGHPUT = "Throughput (Mbit/s)";
    private static final String FROM = "counted_from";
    private static final String COST = "Cost (Mbit/s)";

    private final List<Row> rows;
    private final Optional<CampaignPlan> plan;

    ExplainReport(Path folder) {
        plan = Json.readIfWhole(folder.resolve("explain.json")).map(manifest -> new CampaignPlan(folder, manifest));
        rows = Row.readAll(folder.resolve(TABLE), 1);
        // The table ends with its sentences, of which the first two are the limits of the delay and of the error rate.
        if (part("limit").size() < 2) {
            throw Row.cutShort(folder.resolve(TABLE));
        }
    }

    private List<Row> part(String name) {
        return rows.stream().filter(row -> row.text("part").equals(name)).toList();
    }

    Optional<Plot> waterfall() {
        List<Row> steps = part("step");
        if (steps.isEmpty()) {
            return Optional.empty();
        }
        List<Bars.Bar> bars = new ArrayList<>(List.of(level(name(steps.get(0)), steps.get(0))));
        for (int i = 1; i < steps.size(); i++) {
            Row step = steps.get(i);
            bars.add(new Bars.Bar(name(step), throughput(steps.get(i - 1)), throughput(step), costReach(step), true));
        }
        bars.add(level("what is left", steps.get(steps.size() - 1)));
        return Optional.of(new Bars("From ideal feedback to this scenario", THROUGHPUT, bars));
    }

    void addTo(Page page) {
        page.heading("What the feedback costs"
                + plan.map(known -> " in " + known.manifest().path("scenario").asText() + known.overrides())
                        .orElse(""));
        plan.ifPresent(known -> page.paragraph(known.seeds()));
        List<Row> sentences = part("limit");
        List<Row> further = sentences.subList(2, sentences.size());
        further.stream().filter(row -> !isOfPredictor(row)).forEach(row -> page.paragraph(sentence(row)));
        part("whole").stream()
                .filter(row -> Double.isFinite(row.number("cost_percent")))
                .forEach(row -> page.paragraph("The scenario has " + throughputText(row) + " Mbit/s. Counted from "
                        + row.text(FROM) + " feedback, it loses " + costText(row) + " Mbit/s, or "
                        + row.change("cost_percent", 1) + "%."));
        waterfall().ifPresent(plot -> page.plot(plot, "Each step adds one impairment to those above it."));
        page.paragraph(
                "Each step's cost is counted from the step above it, and its percentage is of that step's throughput."
                        + " A negative cost is a gain.");
        table(page, "Step", part("step"));
        curve(page, "delay", "Throughput against delay", "feedback.delay", sentences.get(0));
        curve(page, "errors", "Throughput against bit errors", "bit error rate", sentences.get(1));
        costs(page, "stale", "Stale CQI against stale PMI", "Stale part");
        costs(page, "field", "Errors in one field at a time", "Field");
        if (!part("predictor").isEmpty()) {
            page.heading("What prediction wins back");
            further.stream().filter(ExplainReport::isOfPredictor).forEach(row -> page.paragraph(sentence(row)));
            countedTable(page, "Change", part("predictor"));
        }
        plan.ifPresent(known -> {
            page.heading("What was run");
            known.addSettings(page);
        });
    }

    private static boolean isOfPredictor(Row sentence) {
        return sentence.text("name").startsWith("predictor");
    }

    /** For rows that are all counted from the same variant. */
    private static void countedTable(Page page, String first, List<Row> rows) {
        if (rows.get(0).has(FROM)) {
            page.paragraph("These costs are counted from " + rows.get(0).text(FROM) + ". A negative cost is a gain.");
        }
        table(page, first, rows);
    }

    private void costs(Page page, String part, String title, String column) {
        if (!part(part).isEmpty()) {
            page.heading(title);
            List<Bars.Bar> bars = part(part).stream()
                    .map(row -> new Bars.Bar(
                            row.text("name").toUpperCase(Locale.ROOT),
                            0,
                            MBIT * row.number("cost_bps"),
                            costReach(row),
                            true))
                    .toList();
            page.plot(new Bars(title, COST, bars), "");
            countedTable(page, column, part(part));
        }
    }

    /** The table has it as the terminal does, in ASCII. */
    private static String sentence(Row limit) {
        return limit.text("setting").replace(" +- ", " ± ");
    }

    private void curve(Page page, String part, String title, String key, Row limit) {
        page.heading(title);
        page.paragraph(sentence(limit));
        if (!part(part).isEmpty()) {
            SettingAxis x = SettingAxis.of(
                    key, part(part).stream().map(row -> row.text("setting")).toList());
            List<Curve.Point> points = part(part).stream()
                    .map(row -> x.point(row.text("setting"), throughput(row), reach(row)))
                    .toList();
            page.plot(new Chart(title, x.axis(), Axis.fromZero(THROUGHPUT), List.of(x.curve("mean", points))), "");
            countedTable(page, "Setting", part(part));
        }
    }

    private static void table(Page page, String first, List<Row> rows) {
        page.table(
                List.of(first, THROUGHPUT, COST, "Cost (%)"),
                rows.stream()
                        .map(row -> List.of(
                                name(row),
                                throughputText(row),
                                costText(row),
                                row.has("cost_percent") ? row.change("cost_percent", 1) : ""))
                        .toList());
    }

    private static String throughputText(Row row) {
        return Digits.upTo(throughput(row), reach(row), Double.POSITIVE_INFINITY);
    }

    private static String costText(Row row) {
        return Digits.of(MBIT * row.number("cost_bps"), costReach(row));
    }

    private static Bars.Bar level(String name, Row row) {
        return new Bars.Bar(name, 0, throughput(row), reach(row), false);
    }

    private static String name(Row row) {
        String name = row.text("name");
        String setting = row.text("setting");
        return setting.startsWith(name + " ") ? setting : name + (setting.isEmpty() ? "" : " (" + setting + ")");
    }

    private static double throughput(Row row) {
        return MBIT * row.number("throughput_bps");
    }

    private static double reach(Row row) {
        return MBIT * row.halfWidth("throughput_bps", "throughput_low_bps", "throughput_high_bps");
    }

    private static double costReach(Row row) {
        return MBIT * row.halfWidth("cost_bps", "cost_low_bps", "cost_high_bps");
    }
}
