package csiloop.report.search;

import csiloop.codebook.Codebook;
import csiloop.link.Lmmse;
import csiloop.math.Logs;
import csiloop.math.Matrices;
import csiloop.math.Subspaces;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** What a UE maximises when it picks a precoder. All but the last two are summed over the samples of a band. */
public enum SelectionRule {
    /** The sum over layers of log2(1 + SINR), after the LMMSE receiver. */
    SUM_RATE,
    /** log2(1 + SINR) of the weakest layer. */
    MAX_MIN,
    /** log2 det(I + W^H H^H H W / N0). */
    CAPACITY,
    /** The receiver's total error variance, negated. */
    MSE,
    /** Closeness to the band's strongest eigenvectors V: |V^H W|_F^2, which falls with the chordal distance. */
    CHORDAL,
    /** The same layer by layer, which is what 3GPP measures: the sum of the squared diagonal of V^H W. */
    SGCS;

    boolean goesByEigenvectors() {
        return this == CHORDAL || this == SGCS;
    }

    /** The reference score of one precoder on the channel matrices of a band. Higher is better. */
    public double score(List<ZMatrixRMaj> band, ZMatrixRMaj w, double noise) {
        if (goesByEigenvectors()) {
            ZMatrixRMaj stacked = Matrices.adjoint(
                    Matrices.sideBySide(band.stream().map(Matrices::adjoint).toList()));
            ZMatrixRMaj v = Subspaces.dominant(stacked, w.numCols);
            return this == CHORDAL
                    ? Subspaces.squaredCosine(v, w)
                    : IntStream.range(0, w.numCols)
                            .mapToDouble(layer -> Matrices.power(
                                    Matrices.adjointTimes(Matrices.column(v, layer), Matrices.column(w, layer))))
                            .sum();
        }
        Lmmse receiver = new Lmmse();
        double score = 0;
        for (ZMatrixRMaj h : band) {
            if (this == CAPACITY) {
                score += receiver.capacityBits(h, w, noise);
                continue;
            }
            double[] sinr = receiver.sinr(h, w, noise);
            for (double layer :
                    this == MAX_MIN ? new double[] {Arrays.stream(sinr).min().orElseThrow()} : sinr) {
                score += this == MSE ? -1 / (1 + layer) : Logs.log2(1 + layer);
            }
        }
        return score;
    }

    /** The reference score of every precoder of one rank, by index. */
    public double[] scores(List<ZMatrixRMaj> band, Codebook codebook, int rank, double noise) {
        double[] scores = new double[codebook.size(rank)];
        Arrays.setAll(scores, index -> score(band, codebook.precoder(rank, index), noise));
        return scores;
    }
}
