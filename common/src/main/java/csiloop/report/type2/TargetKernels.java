package csiloop.report.type2;

import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.report.search.BandEigenvectors;
import csiloop.report.search.LagTable;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;

/** Finds {@link Targets} with the kernels. One thread owns it. */
final class TargetKernels implements Targets.Finder {
    private final Kernels kernels;
    private final BandEigenvectors eigenvectors;
    private final List<Band> bands;
    private final LagTable grid;
    private final Targets targets;

    /** The halves of one layer's eigenvectors as columns, and their conjugates as rows. */
    private final FloatMatrix columns;

    private final FloatMatrix conjugates;
    private final FloatMatrix covariance;
    private final LagTable.Gram sums;

    TargetKernels(Kernels kernels, BeamSet beams, List<Band> bands, int count) {
        this.kernels = kernels;
        this.bands = bands;
        eigenvectors = new BandEigenvectors(kernels);
        grid = beams.lags();
        targets = new Targets(
                Matrices.zeros(count, bands.size(), beams.ports()),
                Stream.generate(() -> new double[beams.grid().numCols])
                        .limit(count)
                        .toList());
        conjugates = FloatMatrix.zeros(2 * bands.size(), beams.elements());
        columns = FloatMatrix.compact(beams.elements(), conjugates.rows());
        covariance = FloatMatrix.zeros(beams.elements(), beams.elements());
        sums = grid.newGram();
    }

    @Override
    public Targets find(Response h) {
        for (int t = 0; t < bands.size(); t++) {
            eigenvectors.find(h, bands.get(t), targets.layers(), t);
        }
        for (int layer = 0; layer < targets.layers().size(); layer++) {
            measureBeams(targets.layers().get(layer), targets.beamPowers().get(layer));
        }
        return targets;
    }

    /** b^H R b for each beam b, where R is the sum of x x^H over the halves x of the eigenvectors. */
    private void measureBeams(ZMatrixRMaj layer, double[] powers) {
        for (int half = 0, at = 0; half < conjugates.rows(); half++) {
            for (int element = 0; element != columns.rows(); element++, at += 2) {
                columns.set(element, half, layer.data[at], layer.data[at + 1]);
                conjugates.set(half, element, layer.data[at], -layer.data[at + 1]);
            }
        }
        kernels.multiply(columns, conjugates, covariance);
        grid.gram(covariance, kernels, sums);
        for (int beam = 0; beam < powers.length; beam++) {
            // Rounding can take a beam without power below 0.
            powers[beam] = Math.max(0, sums.values().re()[beam]);
        }
    }
}
