package csiloop.lab.plot;

import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.apache.commons.text.StringEscapeUtils;

/** Draws one chart, with the legend beside the frame so that it never hides a curve. Lengths are in pixels. */
final class ChartDrawing {
    /** The palette of Okabe and Ito, without its yellow, which is faint on white. */
    private static final List<String> COLOURS =
            List.of("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00", "#56B4E9");

    /** Circle, square, triangle, diamond, inverted triangle and cross, as paths from their centre. */
    private static final List<String> MARKERS = List.of(
            "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0z",
            "m-3 -3h6v6h-6z",
            "m0 -4l4 7h-8z",
            "m0 -4.5l4 4.5l-4 4.5l-4 -4.5z",
            "m0 4l4 -7h-8z",
            "m-3.5 -3.5l7 7m0 -7l-7 7");

    private static final List<String> DASHES = List.of("none", "8 4", "2 3", "9 3 2 3", "4 3");
    private static final int LEFT = 72;
    private static final int TOP = 40;
    private static final int WIDTH = 460;
    private static final int HEIGHT = 330;
    private static final int LEGEND_LEFT = LEFT + WIDTH + 20;
    private static final int LEGEND_ROW = 21;

    /** A generous mean for a sans-serif letter of 13 pixels, since the viewer picks the font. */
    private static final double LETTER = 7.4;

    private final Chart chart;
    private final Scale x;
    private final Scale y;
    private final StringBuilder body = new StringBuilder();

    ChartDrawing(Chart chart) {
        this.chart = chart;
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
        int longestName = 0;
        for (int i = 0; i < chart.curves().size(); i++) {
            drawCurve(i);
            longestName = Math.max(longestName, chart.curves().get(i).name().length());
        }
        int width = (int) Math.max(
                LEGEND_LEFT + 46 + LETTER * longestName,
                LEFT + 8.5 * chart.title().length());
        int height = TOP + Math.max(HEIGHT + 54, LEGEND_ROW * (chart.curves().size() + 1));
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"" + width + "\" height=\"" + height
                + "\" viewBox=\"0 0 " + width + " " + height
                + "\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\">\n<title>" + escaped(chart.title())
                + "</title>\n<rect width=\"" + width + "\" height=\"" + height + "\" fill=\"white\"/>\n" + body
                + "</svg>\n";
    }

    private void drawAxes() {
        drawGrid(x.minorTicks(), y.minorTicks(), "#EEEEEE");
        drawGrid(x.ticks(), y.ticks(), "#D0D0D0");
        path("M" + at(LEFT, TOP) + "h" + WIDTH + "v" + HEIGHT + "h-" + WIDTH + "z", "#333333", "fill=\"none\"");
        x.ticks().forEach(tick -> text(across(tick), TOP + HEIGHT + 19, "text-anchor=\"middle\"", label(x, tick)));
        y.ticks().forEach(tick -> text(LEFT - 8, down(tick) + 4, "text-anchor=\"end\"", label(y, tick)));
        text(LEFT, TOP - 15, "font-size=\"15\"", escaped(chart.title()));
        text(
                LEFT + WIDTH / 2.0,
                TOP + HEIGHT + 42,
                "text-anchor=\"middle\"",
                escaped(chart.x().label()));
        text(
                -TOP - HEIGHT / 2.0,
                20,
                "text-anchor=\"middle\" transform=\"rotate(-90)\"",
                escaped(chart.y().label()));
    }

    private void drawGrid(List<Double> xs, List<Double> ys, String colour) {
        StringBuilder lines = new StringBuilder();
        xs.forEach(tick -> lines.append("M" + at(across(tick), TOP) + "v" + HEIGHT));
        ys.forEach(tick -> lines.append("M" + at(LEFT, down(tick)) + "h" + WIDTH));
        path(lines, colour, "fill=\"none\"");
    }

    private static String label(Scale scale, double tick) {
        return scale.logarithmic()
                ? "10<tspan dy=\"-6\" font-size=\"10\">" + Math.round(StrictMath.log10(tick)) + "</tspan>"
                : Csv.number(tick);
    }

    /** Each path starts with the curve's sample in the legend. */
    private void drawCurve(int index) {
        Curve curve = chart.curves().get(index);
        double legendY = TOP + 10 + LEGEND_ROW * index;
        String marker = MARKERS.get(index % MARKERS.size());
        StringBuilder line = new StringBuilder("M" + at(LEGEND_LEFT, legendY) + "h30");
        StringBuilder markers = new StringBuilder("M" + at(LEGEND_LEFT + 15, legendY) + marker);
        StringBuilder bars = new StringBuilder();
        boolean joined = false;
        for (Curve.Point point : curve.points()) {
            if (shows(point)) {
                double px = across(point.x());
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
        boolean marked = curve.style() == Curve.Style.MARKED;
        String dashes = marked ? "none" : DASHES.get(index % DASHES.size());
        path(line, colour, "fill=\"none\" stroke-width=\"1.6\" stroke-dasharray=\"" + dashes + "\"");
        if (marked) {
            path(markers, colour, "fill=\"white\" stroke-width=\"1.4\"");
        }
        path(bars, colour, "fill=\"none\"");
        text(LEGEND_LEFT + 38, legendY + 4, "text-anchor=\"start\"", escaped(curve.name()));
    }

    private double across(double value) {
        return LEFT + WIDTH * x.share(value);
    }

    private double down(double value) {
        return TOP + HEIGHT * (1 - y.share(value));
    }

    private void path(CharSequence data, String colour, String attributes) {
        if (data.length() > 0) {
            body.append("<path stroke=\"" + colour + "\" " + attributes + " d=\"" + data + "\"/>\n");
        }
    }

    private void text(double px, double py, String attributes, String markup) {
        body.append(
                "<text x=\"" + pixels(px) + "\" y=\"" + pixels(py) + "\" " + attributes + ">" + markup + "</text>\n");
    }

    private static String at(double px, double py) {
        return pixels(px) + " " + pixels(py);
    }

    private static String pixels(double length) {
        return String.format(Locale.ROOT, "%.1f", length);
    }

    private static String escaped(String text) {
        return StringEscapeUtils.escapeXml10(text);
    }
}
