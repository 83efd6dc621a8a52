package csiloop.report;

import csiloop.link.Observation;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.Subspaces;
import csiloop.radio.Band;
import java.util.Arrays;
import org.ejml.data.ZMatrixRMaj;

/**
 * {@link SelectionRule#scores} on the kernels, with one lane for each precoder. It owns scratch space, so it belongs to
 * one thread.
 */
final class KernelScorer implements BandScorer {
    private final Kernels kernels;
    private final SelectionRule rule;
    private final LaneTable table;
    private final int rank;
    private final GramSource source;
    private final FloatMatrix gram;
    private final FloatMatrix pivots;
    private final float[] sum;

    KernelScorer(Kernels kernels, SelectionRule rule, LaneTable table, int ueAntennas) {
        this.kernels = kernels;
        this.rule = rule;
        this.table = table;
        rank = table.rank();
        int lanes = table.lanes();
        source = GramSource.of(kernels, table, rule == SelectionRule.CHORDAL ? rank : ueAntennas);
        gram = FloatMatrix.zeros(rank * rank, lanes);
        pivots = FloatMatrix.zeros(rank, lanes);
        sum = new float[lanes];
    }

    @Override
    public void score(Observation observation, Band band, double[] scores) {
        Arrays.fill(sum, 0);
        if (rule == SelectionRule.CHORDAL) {
            ZMatrixRMaj v = Subspaces.dominant(observation.h().stacked(band), rank);
            source.form(FloatMatrix.of(Matrices.adjoint(v)), 1, gram);
            Arrays.fill(sum, -rank);
            addTrace(1);
        } else {
            for (int sample = band.first(); sample < band.end(); sample++) {
                source.form(observation.h().at(sample), 1 / observation.noise(), gram);
                kernels.invert(gram, rank, pivots);
                addSample();
            }
        }
        for (int index = 0; index < scores.length; index++) {
            scores[index] = sum[table.laneOf()[index]];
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
            kernels.addLog2(gram, 0, -1, sum);
        } else {
            for (int layer = 0; layer < rank; layer++) {
                if (rule == SelectionRule.CAPACITY) {
                    kernels.addLog2(pivots, layer, 1, sum);
                } else {
                    kernels.addLog2(gram, layer * rank + layer, -1, sum);
                }
            }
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
