package csiloop.lab.plot;

import static csiloop.lab.plot.Canvas.at;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiFunction;

/** Sectors and their UEs from above, to scale. A line joins each UE to its sector, and its colour says how well it hears that. */
public record SectorMap(String title, List<Sector> sectors, List<Ue> ues) implements Plot {

    private static final int MARGIN = 20;
    private static final double ARROW = 16;

    /** The least geometry of each colour, from the best on. */
    private static final List<Double> STEPS_DB = List.of(10.0, 0.0, Double.NEGATIVE_INFINITY);

    private static final List<String> LEGEND = List.of("from 10 dB", "0 to 10 dB", "below 0 dB");
    private static final List<String> COLOURS =
            List.of(Canvas.COLOURS.get(0), Canvas.COLOURS.get(5), Canvas.COLOURS.get(1));

    /** Without a bearing, it is a whole site. */
    public record Sector(double xM, double yM, OptionalDouble bearingRad) {}

    public record Ue(int id, int cell, double xM, double yM, double geometryDb) {}

    @Override
    public String svg() {
        return svg(480);
    }

    @Override
    public String narrowSvg() {
        return svg(Canvas.NARROW - 2 * MARGIN);
    }

    private String svg(int side) {
        Canvas canvas = new Canvas();
        int top = 23 + canvas.wrapped(12, 25, side + MARGIN, 15, title);
        double reachM = ues.stream()
                .mapToDouble(ue -> Math.max(Math.abs(ue.xM), Math.abs(ue.yM)))
                .max()
                .orElse(1);
        double scale = side
                / 2.0
                / sectors.stream()
                        .mapToDouble(each -> Math.max(Math.abs(each.xM), Math.abs(each.yM)))
                        .reduce(reachM, Math::max);
        BiFunction<Double, Double, String> place =
                (xM, yM) -> at(MARGIN + side / 2.0 + scale * xM, top + side / 2.0 - scale * yM);

        StringBuilder lines = new StringBuilder();
        List<StringBuilder> dots =
                STEPS_DB.stream().map(unused -> new StringBuilder()).toList();
        for (Ue ue : ues) {
            lines.append("M" + place.apply(ue.xM, ue.yM) + "L"
                    + place.apply(sectors.get(ue.cell).xM, sectors.get(ue.cell).yM));
            dots.get((int) STEPS_DB.stream().filter(db -> ue.geometryDb < db).count())
                    .append("M" + place.apply(ue.xM, ue.yM) + "h0");
        }
        canvas.path(lines, "#E4E4E4", "fill=\"none\"");
        int legendY = top + side + 48;
        canvas.text(MARGIN, legendY - 20, "", "Geometry:");
        for (int step = 0; step < dots.size(); step++) {
            String dot = "stroke-linecap=\"round\" stroke-width=\"";
            canvas.path(dots.get(step), COLOURS.get(step), dot + (ues.size() > 500 ? 3 : 6) + "\"");
            canvas.path("M" + at(MARGIN + 4 + 100 * step, legendY - 4) + "h0", COLOURS.get(step), dot + "8\"");
            canvas.text(MARGIN + 13 + 100 * step, legendY, "", LEGEND.get(step));
        }
        StringBuilder marks = new StringBuilder();
        for (Sector sector : sectors) {
            marks.append("M" + place.apply(sector.xM, sector.yM))
                    .append(
                            sector.bearingRad.isPresent()
                                    ? "l"
                                            + at(
                                                    ARROW * StrictMath.cos(sector.bearingRad.getAsDouble()),
                                                    -ARROW * StrictMath.sin(sector.bearingRad.getAsDouble()))
                                    : "m-5 0h10m-5 -5v10");
        }
        canvas.path(marks, "#000000", "fill=\"none\" stroke-width=\"2.5\"");
        double barM = StrictMath.pow(10, Math.floor(StrictMath.log10(100 / scale)));
        canvas.path(
                "M" + at(MARGIN + side, legendY - 36) + "L" + at(MARGIN + side - scale * barM, legendY - 36),
                "#000000",
                "fill=\"none\"");
        canvas.text(MARGIN + side, legendY - 20, "text-anchor=\"end\"", Csv.number(barM) + " m");
        return canvas.svg(title, side + 2 * MARGIN, legendY + 14);
    }

    @Override
    public String csv() {
        StringBuilder text = new StringBuilder(Csv.row(List.of("ue", "cell", "x_m", "y_m", "geometry_db")));
        ues.forEach(ue -> text.append(Csv.row(List.of(
                Integer.toString(ue.id),
                Integer.toString(ue.cell),
                Csv.number(ue.xM),
                Csv.number(ue.yM),
                Csv.number(ue.geometryDb)))));
        return text.toString();
    }
}
