package csiloop.report.type2;

import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.report.search.BandEigenvectors;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Finds {@link Targets} with the kernels. */
final class TargetKernels implements Targets.Finder {
    private final Kernels kernels;
    private final BandEigenvectors eigenvectors;
    private final FloatMatrix grid;

    TargetKernels(Kernels kernels, BeamSet beams, List<Band> bands, int count) {
        this.kernels = kernels;
        eigenvectors = new BandEigenvectors(kernels, bands, count);
        grid = FloatMatrix.of(beams.grid());
    }

    @Override
    public Targets find(Response h) {
        List<ZMatrixRMaj> layers = eigenvectors.of(h);
        return new Targets(layers, layers.stream().map(this::beamPowers).toList());
    }

    private double[] beamPowers(ZMatrixRMaj layer) {
        FloatMatrix halves = FloatMatrix.compact(2 * layer.numRows, grid.rows());
        for (int i = 0; i < halves.re().length; i++) {
            halves.re()[i] = (float) layer.data[2 * i];
            halves.im()[i] = (float) -layer.data[2 * i + 1];
        }
        float[] sums = new float[grid.stride()];
        kernels.addPower(halves, grid, 1, sums, 0);
        return IntStream.range(0, grid.columns())
                .mapToDouble(beam -> sums[beam])
                .toArray();
    }
}
