package csiloop.report.search;

import csiloop.link.Observation;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.Subspaces;
import csiloop.radio.Band;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/**
 * {@link SelectionRule#scores} on the kernels, with one lane for each precoder. It owns scratch space, so it belongs to
 * one thread.
 */
final class KernelScorer {
    private final Kernels kernels;
    private final SelectionRule rule;
    private final int rank;
    private final GramSource source;
    private final FloatMatrix gram;
    private final FloatMatrix diagonal;
    private final FloatMatrix firstEntry;
    private final FloatMatrix pivots;
    private final float[] sum;
    private Scores scores;

    KernelScorer(Kernels kernels, SelectionRule rule, LaneTable table, int ueAntennas) {
        this.kernels = kernels;
        this.rule = rule;
        rank = table.rank();
        int lanes = table.lanes();
        source = GramSource.of(kernels, table, rule.goesByEigenvectors() ? rank : ueAntennas);
        gram = FloatMatrix.zeros(rank * rank, lanes);
        diagonal = gram.diagonal(rank);
        firstEntry = gram.rowRange(0, 1);
        pivots = FloatMatrix.zeros(rank, lanes);
        sum = new float[lanes];
        scores = Scores.empty(kernels, lanes, table.laneOf());
    }

    /** The result is valid until the next call. */
    Scores score(Observation observation, List<Band> bands) {
        scores = scores.resized(bands.size());
        for (int band = 0; band < bands.size(); band++) {
            sumOver(observation, bands.get(band));
            System.arraycopy(sum, 0, scores.values(), band * sum.length, sum.length);
        }
        return scores;
    }

    private void sumOver(Observation observation, Band band) {
        Arrays.fill(sum, 0);
        if (rule == SelectionRule.CHORDAL) {
            ZMatrixRMaj v = Subspaces.dominant(observation.h().stacked(band), rank);
            source.form(FloatMatrix.of(Matrices.adjoint(v)), 1, gram);
            Arrays.fill(sum, -rank);
            addTrace(1);
        } else if (rule == SelectionRule.SGCS) {
            ZMatrixRMaj v = Subspaces.dominant(observation.h().stacked(band), rank);
            for (int layer = 0; layer < rank; layer++) {
                ZMatrixRMaj alone = v.createLike();
                Matrices.setColumns(alone, layer, Matrices.column(v, layer));
                source.form(FloatMatrix.of(Matrices.adjoint(alone)), 1, gram);
                for (int lane = 0; lane < sum.length; lane++) {
                    sum[lane] += gram.re()[gram.index(layer * rank + layer, lane)] - 1;
                }
            }
        } else {
            for (int sample = band.first(); sample < band.end(); sample++) {
                source.form(observation.h().at(sample), 1 / observation.noise(), gram);
                kernels.invert(gram, rank, pivots);
                addSample();
            }
        }
    }

    /** The diagonal of the inverted Gram matrix holds each layer's 1 / (1 + SINR). */
    private void addSample() {
        if (rule == SelectionRule.MSE) {
            addTrace(-1);
        } else if (rule == SelectionRule.MAX_MIN) {
            float[] re = gram.re();
            for (int layer = 1; layer < rank; layer++) {
                for (int lane = 0; lane < sum.length; lane++) {
                    re[lane] = Math.max(re[lane], re[gram.index(layer * rank + layer, lane)]);
                }
            }
            kernels.addLog2(firstEntry, -1, sum, 0);
        } else if (rule == SelectionRule.CAPACITY) {
            kernels.addLog2(pivots, 1, sum, 0);
        } else {
            kernels.addLog2(diagonal, -1, sum, 0);
        }
    }

    private void addTrace(float weight) {
        for (int layer = 0; layer < rank; layer++) {
            for (int lane = 0; lane < sum.length; lane++) {
                sum[lane] += weight * gram.re()[gram.index(layer * rank + layer, lane)];
            }
        }
    }
}
