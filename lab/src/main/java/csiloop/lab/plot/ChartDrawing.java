package csiloop.lab.plot;

import static csiloop.lab.plot.Canvas.COLOURS;
import static csiloop.lab.plot.Canvas.LETTER;
import static csiloop.lab.plot.Canvas.at;
import static org.apache.commons.text.StringEscapeUtils.escapeXml10;

import java.util.List;
import java.util.stream.DoubleStream;

/** Draws one chart, with the legend beside the frame, or below it on a phone, so that it never hides a curve. Lengths are in pixels. */
final class ChartDrawing {
    /** Circle, square, triangle, diamond, inverted triangle and cross, as paths from their centre. */
    private static final List<String> MARKERS = List.of(
            "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0z",
            "m-3 -3h6v6h-6z",
            "m0 -4l4 7h-8z",
            "m0 -4.5l4 4.5l-4 4.5l-4 -4.5z",
            "m0 4l4 -7h-8z",
            "m-3.5 -3.5l7 7m0 -7l-7 7");

    private static final String SMALL_CROSS = "m-2 -2l4 4m0 -4l-4 4";
    private static final List<String> DASHES = List.of("none", "8 4", "2 3", "9 3 2 3", "4 3");
    private static final int LEFT = 72;

    private final Chart chart;
    private final boolean narrow;
    private final int top;
    private final int width;
    private final int height;
    private final int legendLeft;
    private final Scale x;
    private final Scale y;
    private final Canvas canvas = new Canvas();

    ChartDrawing(Chart chart, boolean narrow) {
        this.chart = chart;
        this.narrow = narrow;
        width = narrow ? Canvas.NARROW - LEFT - 18 : 460;
        height = narrow ? 260 : 330;
        legendLeft = narrow ? 12 : LEFT + width + 20;
        top = 23 + canvas.wrapped(narrow ? 4 : LEFT, 25, narrow ? Canvas.NARROW : width + 80, 15, chart.title());
        List<Curve.Point> shown = chart.curves().stream()
                .flatMap(curve -> curve.points().stream())
                .filter(this::shows)
                .toList();
        x = Scale.covering(chart.x(), shown.stream().mapToDouble(Curve.Point::x).toArray());
        y = Scale.covering(
                chart.y(), shown.stream().flatMapToDouble(this::reach).toArray());
    }

    /** A bar can come arbitrarily near 0, so it does not stretch a logarithmic axis. */
    private DoubleStream reach(Curve.Point point) {
        double bar = chart.y().logarithmic() || !Double.isFinite(point.halfWidth()) ? 0 : point.halfWidth();
        return DoubleStream.of(point.y() - bar, point.y() + bar);
    }

    private boolean shows(Curve.Point point) {
        return chart.x().shows(point.x()) && chart.y().shows(point.y());
    }

    String svg() {
        drawAxes();
        int bottom = top + height + 54 + slantRoom();
        int longestName = chart.curves().stream()
                .mapToInt(curve -> curve.name().length())
                .max()
                .orElse(0);
        double nameRoom = narrow ? Canvas.NARROW - legendLeft - 38 : LETTER * (Math.min(longestName, 32) + 1);
        int legendY = narrow ? bottom + 12 : top + 10;
        for (int i = 0; i < chart.curves().size(); i++) {
            drawCurve(i, legendY);
            legendY += 4
                    + canvas.wrapped(
                            legendLeft + 38,
                            legendY + 4,
                            nameRoom,
                            13,
                            chart.curves().get(i).name());
        }
        return canvas.svg(chart.title(), (int) (legendLeft + 38 + nameRoom), Math.max(bottom, legendY));
    }

    private void drawAxes() {
        drawGrid(x.minorTicks(), y.minorTicks(), "#EEEEEE");
        drawGrid(categories().isEmpty() ? x.ticks() : List.of(), y.ticks(), "#D0D0D0");
        canvas.path("M" + at(LEFT, top) + "h" + width + "v" + height + "h-" + width + "z", "#333333", "fill=\"none\"");
        labelX();
        y.ticks().forEach(tick -> canvas.text(LEFT - 8, down(tick) + 4, "text-anchor=\"end\"", label(y, tick)));

        canvas.text(
                LEFT + width / 2.0,
                top + height + 42 + slantRoom(),
                "text-anchor=\"middle\"",
                escapeXml10(chart.x().label()));
        canvas.text(
                -top - height / 2.0,
                20,
                "text-anchor=\"middle\" transform=\"rotate(-90)\"",
                escapeXml10(chart.y().label()));
    }

    private List<String> categories() {
        return chart.x().categories();
    }

    /** The height that the names of categories take if they must slant to keep clear of each other; else 0. */
    private int slantRoom() {
        double longest =
                LETTER * categories().stream().mapToInt(String::length).max().orElse(0);
        return longest * categories().size() > width ? (int) (longest * 0.8) : 0;
    }

    private void labelX() {
        int below = top + height + 19;
        if (categories().isEmpty()) {
            x.labelled(width)
                    .forEach(tick -> canvas.text(across(tick), below, "text-anchor=\"middle\"", label(x, tick)));
        }
        for (int i = 0; i < categories().size(); i++) {
            String placing = slantRoom() == 0
                    ? "text-anchor=\"middle\""
                    : "text-anchor=\"end\" transform=\"rotate(-55 " + at(across(i), below) + ")\"";
            canvas.text(across(i), below, placing, escapeXml10(categories().get(i)));
        }
    }

    private void drawGrid(List<Double> xs, List<Double> ys, String colour) {
        StringBuilder lines = new StringBuilder();
        xs.forEach(tick -> lines.append("M" + at(across(tick), top) + "v" + height));
        ys.forEach(tick -> lines.append("M" + at(LEFT, down(tick)) + "h" + width));
        canvas.path(lines, colour, "fill=\"none\"");
    }

    private static String label(Scale scale, double tick) {
        return scale.logarithmic()
                ? "10<tspan dy=\"-6\" font-size=\"10\">" + Math.round(StrictMath.log10(tick)) + "</tspan>"
                : Csv.number(tick);
    }

    /** Each path starts with the curve's sample in the legend. */
    private void drawCurve(int index, double legendY) {
        Curve curve = chart.curves().get(index);

        String marker = curve.style() == Curve.Style.CROSSES ? SMALL_CROSS : MARKERS.get(index % MARKERS.size());
        // Within a category the curves stand side by side, so that their bars do not hide each other.
        double aside = categories().isEmpty()
                ? 0
                : (index - (chart.curves().size() - 1) / 2.0)
                        * Math.min(
                                10,
                                0.6
                                        * width
                                        / categories().size()
                                        / chart.curves().size());
        StringBuilder line = new StringBuilder("M" + at(legendLeft, legendY) + "h30");
        StringBuilder markers = new StringBuilder("M" + at(legendLeft + 15, legendY) + marker);
        StringBuilder bars = new StringBuilder();
        boolean joined = false;
        for (Curve.Point point : curve.points()) {
            if (shows(point)) {
                double px = across(point.x()) + aside;
                line.append((joined ? "L" : "M") + at(px, down(point.y())));
                markers.append("M" + at(px, down(point.y())) + marker);
                if (point.halfWidth() > 0) {
                    bars.append("M" + at(px - 3, down(point.y() + point.halfWidth())) + "h6m-3 0L"
                            + at(px, down(point.y() - point.halfWidth())) + "m-3 0h6");
                }
            }
            joined = shows(point);
        }
        String colour = COLOURS.get(index % COLOURS.size());
        boolean marked = curve.style() != Curve.Style.LINE;
        String dashes = marked ? "none" : DASHES.get(index % DASHES.size());
        if (curve.style() == Curve.Style.MARKED || !marked) {
            canvas.path(line, colour, "fill=\"none\" stroke-width=\"1.6\" stroke-dasharray=\"" + dashes + "\"");
        }
        if (marked) {
            canvas.path(markers, colour, "fill=\"white\" stroke-width=\"1.4\"");
        }
        canvas.path(bars, colour, "fill=\"none\"");
    }

    private double across(double value) {
        return LEFT + width * x.share(value);
    }

    private double down(double value) {
        return top + height * (1 - y.share(value));
    }
}
