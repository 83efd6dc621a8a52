package csiloop.lab.plot;

import java.util.List;

/** Some curves on common axes. */
public record Chart(String title, Axis x, Axis y, List<Curve> curves) implements Plot {
    /** A point that has no place on an axis, such as 0 on a logarithmic one, leaves a gap in its curve. */
    @Override
    public String svg() {
        return new ChartDrawing(this, false).svg();
    }

    @Override
    public String narrowSvg() {
        return new ChartDrawing(this, true).svg();
    }

    /** A row for every point, drawn or not. */
    @Override
    public String csv() {
        StringBuilder text =
                new StringBuilder(Csv.row(List.of("curve", Csv.text(x.label()), Csv.text(y.label()), "half_width")));
        for (Curve curve : curves) {
            for (Curve.Point point : curve.points()) {
                text.append(Csv.row(List.of(
                        Csv.text(curve.name()),
                        x.cell(point.x()),
                        Csv.number(point.y()),
                        Csv.number(point.halfWidth()))));
            }
        }
        return text.toString();
    }
}
