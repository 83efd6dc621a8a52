package csiloop.lab.conform.ue;

import csiloop.math.Matrices;
import csiloop.radio.Band;
import csiloop.report.Fields;
import csiloop.report.ReportingUe;
import csiloop.report.SelectionRule;
import csiloop.report.UnpackedReport;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * Judges the precoders of the modes that work across frequency. The UE chooses cluster by cluster, so each index must be as
 * good for its own cluster as any other would be, with the rest of the report unchanged.
 */
final class ClusterJudge {
    private ClusterJudge() {}

    static void judge(Heard heard) {
        List<Band> clusters = heard.grid().subbands();
        if (heard.has("rho")) {
            int level = rhoLevel(heard, values(heard, "rho", 0));
            heard.requireAmong("rho", 0, IntStream.rangeClosed(Math.max(0, level - 1), level + 1));
        }
        for (int m = 0; m < heard.values("pmi").length; m++) {
            requireBest(
                    heard,
                    "pmi",
                    m,
                    new Band(clusters.get(m).first(), clusters.get(m).first() + 1));
        }
        for (int m = 0; m < heard.values("phase").length; m++) {
            requireBest(heard, "phase", m, clusters.get(m));
        }
    }

    private static void requireBest(Heard heard, String name, int cluster, Band band) {
        double[] scores = new double[values(heard, name, cluster)];
        List<ZMatrixRMaj> channels = heard.channels(heard.whole());
        SelectionRule rule = Terms.rule(heard.told());
        Arrays.setAll(scores, value -> {
            List<ZMatrixRMaj> precoders = precodersWith(heard, name, cluster, value);
            return IntStream.range(band.first(), band.end())
                    .mapToDouble(i -> rule.score(
                            List.of(channels.get(i)),
                            precoders.get(i),
                            heard.observation().noise()))
                    .sum();
        });
        Search.requireBest(
                heard.place(name, cluster),
                IntStream.range(0, scores.length),
                heard.values(name)[cluster],
                band.samples(),
                value -> scores[value]);
    }

    /** What a BS would make of the report with one field changed. */
    private static List<ZMatrixRMaj> precodersWith(Heard heard, String name, int occurrence, int value) {
        Fields fields = new Fields();
        for (UnpackedReport.Field field : heard.report().layout()) {
            boolean changed = field.name().equals(name) && fields.all(name).length == occurrence;
            fields.add(field.name(), changed ? value : field.value());
        }
        ReportingUe ue =
                new ReportingUe(heard.ue().id(), heard.observation().h().rx(), heard.subframe());
        return heard.scheme()
                .mode()
                .reader(ue)
                .accept(heard.subframe(), fields)
                .orElseThrow()
                .precoders();
    }

    /** The codebooks of these cases fill their fields. */
    private static int values(Heard heard, String name, int occurrence) {
        return 1
                << heard.report().layout().stream()
                        .filter(field -> field.name().equals(name))
                        .toList()
                        .get(occurrence)
                        .bits();
    }

    private static int rhoLevel(Heard heard, int levels) {
        List<ZMatrixRMaj> firsts = heard.grid().subbands().stream()
                .map(band -> heard.channels(band).get(0))
                .toList();
        double re = 0;
        double im = 0;
        double power = 0;
        for (int m = 1; m < firsts.size(); m++) {
            ZMatrixRMaj product = Matrices.adjointTimes(firsts.get(m - 1), firsts.get(m));
            for (int i = 0; i < product.numRows; i++) {
                re += product.getReal(i, i);
                im += product.getImag(i, i);
            }
            power += (Matrices.power(firsts.get(m - 1)) + Matrices.power(firsts.get(m))) / 2;
        }
        return (int) (StrictMath.asin(Math.sqrt(re * re + im * im) / power) / (Math.PI / 2) * levels);
    }
}
