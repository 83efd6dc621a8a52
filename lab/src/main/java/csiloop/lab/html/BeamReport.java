package csiloop.lab.html;

import csiloop.cli.Commands;
import csiloop.codebook.Codebook;
import csiloop.lab.plot.Axis;
import csiloop.lab.plot.Chart;
import csiloop.lab.plot.Curve;
import csiloop.lab.plot.Digits;
import csiloop.math.Logs;
import csiloop.radio.AntennaArray;
import csiloop.radio.PortPattern;
import csiloop.report.scheme.Scheme;
import csiloop.scenario.Scenario;
import csiloop.settings.InputException;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** Where the rank-1 precoders of each run's codebooks send their power, on that run's array. */
final class BeamReport {
    private static final int BEAMS_DRAWN = 3;
    private static final int STEPS = 180;
    private static final double FLOOR_DB = -20;

    private BeamReport() {}

    static void add(Page page, List<Run> runs) {
        // Runs that share a codebook and an array share a picture.
        Map<Chart, Set<String>> charts = new LinkedHashMap<>();
        List<String> notes = new ArrayList<>();
        for (Run run : runs) {
            if (!run.scenario().path("bs").has("array")) {
                notes.add(
                        "The channel of " + run.name() + " has no array geometry, so its precoders have no direction.");
                continue;
            }
            try {
                charts(run)
                        .forEach(chart -> charts.computeIfAbsent(chart, unused -> new LinkedHashSet<>())
                                .add(run.name()));
            } catch (InputException e) {
                notes.add("The codebooks of " + run.name() + " cannot be loaded: " + e.getMessage());
            }
        }
        if (!charts.isEmpty() || !notes.isEmpty()) {
            page.heading("Beam patterns");
        }
        notes.forEach(page::paragraph);
        charts.forEach((chart, names) -> page.plot(
                chart,
                "Rank 1, in the horizontal plane, both polarisations together; cut off at " + Digits.of(FLOOR_DB)
                        + " dB. In the scenario of " + String.join(", ", names) + "."));
    }

    private static List<Chart> charts(Run run) {
        Section root = Settings.ofFile(run.folder().scenarioFile()).read();
        Scenario scenario = Scenario.read(root);
        Optional<String> changed =
                run.folder().inputs().flatMap(Commands.inputs(root.files(), Optional.empty())::changedFiles);
        if (changed.isPresent()) {
            throw new InputException("the run read other contents of " + changed.get());
        }
        AntennaArray array = AntennaArray.readPanel(
                root.section("bs"),
                scenario.deployment().bsAntennas().ports(),
                AntennaArray.Shape.UCA,
                PortPattern.ISOTROPIC);
        List<Chart> charts = new ArrayList<>();
        Set<List<Object>> seen = new HashSet<>();
        for (Scheme scheme : scenario.schemes()) {
            if (seen.add(List.of(scheme.codebookName(), scheme.codebookKeys()))
                    && !scheme.codebookName().equals(Scheme.NO_CODEBOOK)
                    && scheme.context().precoders() instanceof Codebook codebook
                    && codebook.ranks().contains(1)
                    && codebook.ports() == array.size()) {
                charts.add(chart(scheme.codebookName(), codebook, array));
            }
        }
        return charts;
    }

    static Chart chart(String name, Codebook codebook, AntennaArray array) {
        // A line of elements looks the same from behind.
        double limitDeg = array.shape() == AntennaArray.Shape.UCA ? 180 : 90;
        double[] azimuthsDeg = IntStream.rangeClosed(0, STEPS)
                .mapToDouble(i -> limitDeg * (2 * i - STEPS) / STEPS)
                .toArray();
        List<ZMatrixRMaj> fields = Arrays.stream(azimuthsDeg)
                .mapToObj(deg -> field(array, StrictMath.toRadians(deg)))
                .toList();
        int size = codebook.size(1);
        int apart = (size + BEAMS_DRAWN - 1) / BEAMS_DRAWN;
        double[] best = new double[azimuthsDeg.length];
        ZMatrixRMaj radiated = new ZMatrixRMaj(2, 1);
        List<Curve> curves = new ArrayList<>();
        for (int index = 0; index < size; index++) {
            ZMatrixRMaj precoder = codebook.precoder(1, index);
            double[] gains = new double[azimuthsDeg.length];
            for (int i = 0; i < gains.length; i++) {
                CommonOps_ZDRM.mult(fields.get(i), precoder, radiated);
                for (double part : radiated.data) {
                    gains[i] += part * part;
                }
                best[i] = Math.max(best[i], gains[i]);
            }
            if (index % apart == 0) {
                curves.add(curve("precoder " + index, azimuthsDeg, gains));
            }
        }
        curves.add(0, curve("best of all " + size, azimuthsDeg, best));
        return new Chart(
                "Beams of " + name,
                Axis.linear("Azimuth (degrees)"),
                Axis.linear("Gain over one element (dB)"),
                curves);
    }

    /** What each element adds to the vertical and the horizontal polarisation far away. */
    private static ZMatrixRMaj field(AntennaArray array, double azimuthRad) {
        ZMatrixRMaj field = new ZMatrixRMaj(2, array.size());
        for (int element = 0; element < array.size(); element++) {
            double phaseRad = 2 * Math.PI * array.phaseTurns(element, azimuthRad);
            double slantRad = array.elements().get(element).slantRad();
            for (int row = 0; row < 2; row++) {
                double share = row == 0 ? StrictMath.cos(slantRad) : StrictMath.sin(slantRad);
                field.set(row, element, share * StrictMath.cos(phaseRad), share * StrictMath.sin(phaseRad));
            }
        }
        return field;
    }

    private static Curve curve(String name, double[] azimuthsDeg, double[] gains) {
        return Curve.line(
                name,
                IntStream.range(0, gains.length)
                        .mapToObj(i ->
                                new Curve.Point(azimuthsDeg[i], Math.max(FLOOR_DB, Logs.toDb(gains[i])), Double.NaN))
                        .toList());
    }
}
