package csiloop.lab.conform.ue;

import csiloop.codebook.Codebook;
import csiloop.codebook.QuantisedSvd;
import csiloop.lab.conform.rig.CaseFailure;
import csiloop.math.Subspaces;
import csiloop.radio.Band;
import csiloop.report.search.IndexChoice;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Scores every precoder by the reference rule, one at a time. */
record Search(DecodedReport decoded) {
    Codebook codebook() {
        return (Codebook) decoded.scheme().context().precoders();
    }

    /** By index. A forbidden precoder has minus infinity. */
    double[] scores(int rank, Band band) {
        double[] scores;
        if (codebook() instanceof QuantisedSvd svd) {
            scores = new double[svd.size(rank)];
            svd.score(Subspaces.dominant(decoded.observation().h().stacked(band), rank), scores);
        } else {
            scores = Terms.rule(decoded.told()).scores(decoded.channels(band), codebook(), rank, decoded.noise());
        }
        decoded.told().getTableList().stream()
                .filter(table -> table.getRank() == rank)
                .flatMap(table -> table.getForbiddenList().stream())
                .forEach(index -> scores[index] = Double.NEGATIVE_INFINITY);
        return scores;
    }

    /** The choice that was made must score as well as any candidate, but for the tolerance over so many samples. */
    static void requireBest(String place, IntStream candidates, int made, int samples, IntToDoubleFunction score) {
        int[] all = candidates.toArray();
        int best = all[IndexChoice.highest(all.length, i -> score.applyAsDouble(all[i]))];
        if (!(score.applyAsDouble(made) >= score.applyAsDouble(best) - Terms.SCORE_TOLERANCE * samples)) {
            throw CaseFailure.of(
                    place,
                    best + " or one as good (score " + CaseFailure.number(score.applyAsDouble(best)) + ")",
                    made + " (score " + CaseFailure.number(score.applyAsDouble(made)) + ")");
        }
    }

    /** The precoders of a mode without a PMI, for each sample. */
    List<ZMatrixRMaj> openLoop(int rank) {
        return IntStream.range(0, decoded.grid().samples())
                .mapToObj(sample ->
                        codebook().precoder(rank, 37 * sample % codebook().size(rank)))
                .toList();
    }
}
