package csiloop.lab.plot;

import static csiloop.lab.plot.Canvas.COLOURS;
import static csiloop.lab.plot.Canvas.LETTER;
import static csiloop.lab.plot.Canvas.at;
import static org.apache.commons.text.StringEscapeUtils.escapeXml10;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** Horizontal bars, one under the other. Bars that each start where the last one ended make a waterfall. */
public record Bars(String title, String quantity, List<Bar> bars) implements Plot {
    private static final int TOP = 40;
    private static final int WIDTH = 420;
    private static final int ROW = 34;
    private static final int THICKNESS = 20;

    /**
     * The error bar stands at {@code to}.
     *
     * @param change whether the bar is a difference between two levels, which has another colour than a level
     */
    public record Bar(String name, double from, double to, double halfWidth, boolean change) {
        double reach() {
            return Double.isFinite(halfWidth) ? halfWidth : 0;
        }

        boolean known() {
            return Double.isFinite(to - from);
        }

        String label() {
            return known()
                    ? (change && from != 0 && to > from ? "+" : "") + Digits.of(to - from, halfWidth)
                    : "no value";
        }
    }

    @Override
    public String narrowSvg() {
        Scale scale = scale();
        int left = 16;
        int width = Canvas.NARROW - 2 * left;
        DoubleUnaryOperator across = value -> left + width * scale.share(value);
        Canvas canvas = new Canvas();
        int top = 23 + canvas.wrapped(4, 25, Canvas.NARROW, 15, title);
        // Each bar has its name and its value above it, and a piece of the grid of its own that keeps clear of them.
        for (Bar bar : bars) {
            top += canvas.wrapped(left, top + 12, width, 13, bar.name + ": " + bar.label());
            drawGrid(canvas, scale, across, top, THICKNESS + 6);
            if (bar.known()) {
                draw(canvas, bar, across, top + 3 + THICKNESS / 2.0);
            }
            top += ROW;
        }
        drawAxis(canvas, scale.labelled(width), across, left + width / 2.0, top - 8);
        return canvas.svg(title, Canvas.NARROW, top + 46);
    }

    private Scale scale() {
        return Scale.covering(
                Axis.fromZero(quantity),
                bars.stream()
                        .filter(Bar::known)
                        .flatMapToDouble(bar -> DoubleStream.of(bar.from, bar.to - bar.reach(), bar.to + bar.reach()))
                        .toArray());
    }

    private static void drawGrid(Canvas canvas, Scale scale, DoubleUnaryOperator across, int top, int height) {
        for (double tick : scale.ticks()) {
            canvas.path(
                    "M" + at(across.applyAsDouble(tick), top) + "v" + height,
                    tick == 0 ? "#333333" : "#D0D0D0",
                    "fill=\"none\"");
        }
    }

    private void drawAxis(Canvas canvas, List<Double> ticks, DoubleUnaryOperator across, double middle, int bottom) {
        ticks.forEach(tick ->
                canvas.text(across.applyAsDouble(tick), bottom + 19, "text-anchor=\"middle\"", Csv.number(tick)));
        canvas.text(middle, bottom + 42, "text-anchor=\"middle\"", escapeXml10(quantity));
    }

    @Override
    public String svg() {
        Scale scale = scale();
        double left = 20 + LETTER * longest(Bar::name);
        DoubleUnaryOperator across = value -> left + WIDTH * scale.share(value);
        int height = ROW * bars.size();
        Canvas canvas = new Canvas();
        drawGrid(canvas, scale, across, TOP, height);
        canvas.path("M" + at(left, TOP) + "h" + WIDTH + "v" + height + "h-" + WIDTH + "z", "#333333", "fill=\"none\"");
        canvas.text(12, TOP - 15, "font-size=\"15\"", escapeXml10(title));
        drawAxis(canvas, scale.labelled(WIDTH), across, left + WIDTH / 2.0, TOP + height);
        for (int i = 0; i < bars.size(); i++) {
            Bar bar = bars.get(i);
            double middle = TOP + ROW * (i + 0.5);
            canvas.text(left - 8, middle + 4, "text-anchor=\"end\"", escapeXml10(bar.name));
            canvas.text(left + WIDTH + 10, middle + 4, "text-anchor=\"start\"", bar.label());
            if (bar.known()) {
                draw(canvas, bar, across, middle);
            }
        }
        double width = Math.max(left + WIDTH + 20 + LETTER * longest(Bar::label), 12 + 8.5 * title.length());
        return canvas.svg(title, (int) width, TOP + height + 54);
    }

    private int longest(Function<Bar, String> text) {
        return bars.stream().map(text).mapToInt(String::length).max().orElse(0);
    }

    private static void draw(Canvas canvas, Bar bar, DoubleUnaryOperator across, double middle) {
        String colour = COLOURS.get(bar.change ? 1 : 0);
        canvas.path(
                "M" + at(across.applyAsDouble(bar.from), middle - THICKNESS / 2.0) + "v" + THICKNESS + "L"
                        + at(across.applyAsDouble(bar.to), middle + THICKNESS / 2.0) + "v-" + THICKNESS + "z",
                colour,
                "fill=\"" + colour + "\" fill-opacity=\"0.7\"");
        if (bar.reach() > 0) {
            canvas.path(
                    "M" + at(across.applyAsDouble(bar.to - bar.reach()), middle - 4) + "v8m0 -4L"
                            + at(across.applyAsDouble(bar.to + bar.reach()), middle) + "m0 -4v8",
                    "#000000",
                    "fill=\"none\"");
        }
    }

    @Override
    public String csv() {
        StringBuilder text = new StringBuilder(Csv.row(List.of("bar", "from", "to", Csv.text(quantity), "half_width")));
        bars.forEach(bar -> text.append(Csv.row(List.of(
                Csv.text(bar.name),
                Csv.number(bar.from),
                Csv.number(bar.to),
                Csv.number(bar.to - bar.from),
                Csv.number(bar.halfWidth)))));
        return text.toString();
    }
}
