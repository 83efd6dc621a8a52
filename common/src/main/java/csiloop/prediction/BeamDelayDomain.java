package csiloop.prediction;

import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.radio.NrGrid;
import csiloop.radio.Response;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * A unitary DFT over the frequency samples gives delay taps, and one over each polarisation's panel gives beams. A beam and tap
 * holds few clusters, so its Doppler spectrum is narrow. Both polarisations and all UE antennas share it, and form its group.
 */
final class BeamDelayDomain implements Domain {
    /** The PRBs of NR's widest carrier. A finer grid is cut into equal blocks. */
    private static final int MAX_TAPS = NrGrid.MAX_PRBS;

    private final int rx;
    private final int tx;
    private final Kernels kernels;
    private final FloatMatrix toTaps;
    private final FloatMatrix fromTaps;
    private final FloatMatrix toBeams;
    private final FloatMatrix fromBeams;
    private final FloatMatrix between;

    BeamDelayDomain(int samples, int rx, int tx, int rows, Kernels kernels) {
        this.rx = rx;
        this.tx = tx;
        this.kernels = kernels;
        int taps = IntStream.rangeClosed(1, MAX_TAPS)
                .filter(each -> samples % each == 0)
                .max()
                .orElseThrow();
        ZMatrixRMaj delays = Matrices.ofPhases(taps, taps, 1 / Math.sqrt(taps), (tap, k) -> (double) tap * k / taps);
        toTaps = FloatMatrix.of(delays);
        fromTaps = FloatMatrix.of(Matrices.adjoint(delays));
        int beams = beams(tx);
        // The ports run along a column first.
        ZMatrixRMaj panel = Matrices.ofPhases(beams, beams, 1 / Math.sqrt(beams), (port, beam) -> {
            int columns = (port / rows) * (beam / rows);
            return (double) (port % rows) * (beam % rows) / rows + (double) columns * rows / beams;
        });
        ZMatrixRMaj all = new ZMatrixRMaj(rx * tx, rx * tx);
        for (int first = 0; first < rx * tx; first += beams) {
            CommonOps_ZDRM.extract(panel, 0, beams, 0, beams, all, first, first);
        }
        toBeams = FloatMatrix.of(all);
        fromBeams = FloatMatrix.of(Matrices.adjoint(all));
        between = FloatMatrix.zeros(samples, rx * tx);
    }

    /** The two halves of the ports are taken for two polarisations. On any other array, that only widens the beams. */
    static int beams(int ports) {
        return ports % 2 == 0 ? ports / 2 : ports;
    }

    @Override
    public Response zeros() {
        return new Response(between.rows(), rx, tx);
    }

    @Override
    public int rowsTogether() {
        return 1;
    }

    @Override
    public int groupsInRow() {
        return beams(tx);
    }

    @Override
    public void forward(FloatMatrix channel, FloatMatrix out) {
        transform(toTaps, channel, toBeams, out);
    }

    @Override
    public void back(FloatMatrix values) {
        transform(fromTaps, values, fromBeams, values);
    }

    private void transform(FloatMatrix left, FloatMatrix values, FloatMatrix right, FloatMatrix out) {
        kernels.multiply(values, right, between);
        for (int first = 0; first < between.rows(); first += left.rows()) {
            kernels.multiply(left, between.rowRange(first, left.rows()), out.rowRange(first, left.rows()));
        }
    }
}
