package csiloop.report.type2;

import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.report.search.BandEigenvectors;
import csiloop.report.search.LagTable;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/** Finds {@link Targets} with the kernels. */
final class TargetKernels implements Targets.Finder {
    private final Kernels kernels;
    private final BandEigenvectors eigenvectors;
    private final LagTable grid;
    private final int elements;

    TargetKernels(Kernels kernels, BeamSet beams, List<Band> bands, int count) {
        this.kernels = kernels;
        eigenvectors = new BandEigenvectors(kernels, bands, count);
        grid = beams.lags();
        elements = beams.elements();
    }

    @Override
    public Targets find(Response h) {
        List<ZMatrixRMaj> layers = eigenvectors.of(h);
        return new Targets(layers, layers.stream().map(this::beamPowers).toList());
    }

    /** b^H R b for each beam b, where R is the sum of x x^H over the halves x of the eigenvectors. */
    private double[] beamPowers(ZMatrixRMaj layer) {
        FloatMatrix conjugates = FloatMatrix.zeros(2 * layer.numRows, elements);
        FloatMatrix columns = FloatMatrix.compact(elements, conjugates.rows());
        for (int half = 0, at = 0; half < conjugates.rows(); half++) {
            for (int element = 0; element != elements; element++, at += 2) {
                columns.set(element, half, layer.data[at], layer.data[at + 1]);
                conjugates.set(half, element, layer.data[at], -layer.data[at + 1]);
            }
        }
        FloatMatrix covariance = FloatMatrix.zeros(elements, elements);
        kernels.multiply(columns, conjugates, covariance);
        FloatMatrix sums = grid.newGram();
        grid.gram(covariance, kernels, sums);
        double[] powers = new double[sums.columns()];
        // Rounding can take a beam without power below 0.
        Arrays.setAll(powers, beam -> Math.max(0, sums.re()[beam]));
        return powers;
    }
}
