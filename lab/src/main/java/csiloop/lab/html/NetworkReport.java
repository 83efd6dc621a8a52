package csiloop.lab.html;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.air.CellLayout;
import csiloop.air.Hexagons;
import csiloop.bs.record.SummaryText;
import csiloop.lab.plot.Axis;
import csiloop.lab.plot.Chart;
import csiloop.lab.plot.Curve;
import csiloop.lab.plot.Digits;
import csiloop.lab.plot.SectorMap;
import csiloop.settings.Unit;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The part of some runs' page that is about their traffic and their layout. */
record NetworkReport(Page page, List<Run> runs) {
    void add() {
        runs.stream()
                .filter(run -> run.summary().filter(SummaryText::isOverloaded).isPresent())
                .forEach(run -> page.warning(run.name() + " is in " + SummaryText.OVERLOAD + "."));
        List<Curve> users = curves(summary -> {
            JsonNode percentiles = summary.at("/traffic/upt_percentiles_bps");
            return IntStream.range(0, percentiles.size())
                    .mapToObj(percent ->
                            new Curve.Point(1e-6 * percentiles.get(percent).asDouble(), percent / 100.0, Double.NaN))
                    .toList();
        });
        if (!users.isEmpty()) {
            page.heading("User throughput");
            percentiles("User throughput (Mbit/s)", "/traffic/upt_bps", 1e-6);
            page.plot(
                    new Chart(
                            "CDF of user throughput",
                            Axis.fromZero("User throughput (Mbit/s)"),
                            Axis.linear("Share of users at or below"),
                            users),
                    "A file's bits over its time from arrival to delivery, averaged over each user's files.");
        }
        if (runs.stream()
                .anyMatch(run ->
                        run.summary().filter(summary -> summary.has("layout")).isPresent())) {
            page.heading("Layout");
            percentiles("Coupling loss (dB)", "/layout/coupling_loss_db", 1);
            percentiles("Geometry (dB)", "/layout/geometry_db", 1);
            distribution(
                    "coupling_loss_db",
                    "Coupling loss",
                    "Path loss, penetration and shadowing, less the antenna gain, to each UE's own cell.");
            distribution("geometry_db", "Geometry", "The mean SINR of one port while every cell sends.");
            runs.forEach(this::map);
        }
    }

    private void percentiles(String label, String pointer, double factor) {
        List<List<String>> rows = runs.stream()
                .flatMap(run -> run
                        .summary()
                        .map(summary -> summary.at(pointer))
                        .filter(figure -> figure.path("p50").isNumber())
                        .map(figure -> Stream.concat(
                                        Stream.of(run.name()),
                                        Stream.of("p5", "p50", "p95")
                                                .map(name -> Digits.of(factor
                                                        * figure.path(name).asDouble(Double.NaN))))
                                .toList())
                        .stream())
                .toList();
        if (!rows.isEmpty()) {
            page.table(List.of(label, "5%", "Median", "95%"), rows);
        }
    }

    private List<Curve> curves(Function<JsonNode, List<Curve.Point>> points) {
        List<Curve> curves = runs.stream()
                .map(run -> Curve.line(run.name(), run.summary().map(points).orElse(List.of())))
                .toList();
        // An empty curve stays among the others, so that each run has one colour in all charts.
        return curves.stream().allMatch(curve -> curve.points().isEmpty()) ? List.of() : curves;
    }

    private void distribution(String field, String name, String caption) {
        List<Curve> curves = curves(summary -> {
            Distribution values = new Distribution();
            summary.path("drops").forEach(drop -> drop.path(field).forEach(value -> values.add(value.asDouble())));
            return values.curve("").points();
        });
        page.plot(
                new Chart(
                        "CDF of " + name.toLowerCase(Locale.ROOT),
                        Axis.linear(name + " (dB)"),
                        Axis.linear("Share of UEs at or below"),
                        curves),
                caption);
    }

    private void map(Run run) {
        JsonNode layout = run.scenario().path("layout");
        int perSite = layout.path("sectors").asInt() == 3 ? 3 : 1;
        double distanceM = Unit.M
                .parse(layout.path("site_distance").asText())
                .map(BigDecimal::doubleValue)
                .orElse(0.0);
        List<SectorMap.Sector> sectors = Hexagons.of(layout.path("cells").asInt() / perSite).sites().stream()
                .flatMap(site -> CellLayout.bearingsRad(perSite).stream()
                        .map(bearingRad -> new SectorMap.Sector(
                                distanceM * site.x(),
                                distanceM * site.y(),
                                perSite > 1 ? OptionalDouble.of(bearingRad) : OptionalDouble.empty())))
                .toList();
        List<SectorMap.Ue> ues = run.summary().stream()
                .flatMap(summary -> summary.path("ues").valueStream())
                .filter(ue -> ue.has("x_m")
                        && ue.path("cell").asInt() >= 0
                        && ue.path("cell").asInt() < sectors.size())
                .map(ue -> new SectorMap.Ue(
                        ue.path("id").asInt(),
                        ue.path("cell").asInt(),
                        ue.path("x_m").asDouble(),
                        ue.path("y_m").asDouble(),
                        ue.path("geometry_db").asDouble()))
                .toList();
        if (!ues.isEmpty()) {
            page.plot(
                    new SectorMap("Sectors and UEs of " + run.name(), sectors, ues),
                    "The first drop. The plane wraps around, so each UE is drawn beside the site that serves it.");
        }
    }
}
