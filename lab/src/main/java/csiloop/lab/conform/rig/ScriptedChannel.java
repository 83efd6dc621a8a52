package csiloop.lab.conform.rig;

import csiloop.link.Observation;
import csiloop.math.Draws;
import csiloop.math.Logs;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.radio.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * The channel of the known-answer cases: three taps, drawn anew for each subframe, at an SNR from -5 to 25 dB. Half the
 * draws are nearly of rank 1, so that every rank gets its turn.
 */
public final class ScriptedChannel {
    private static final RandomKey KEY = new RandomKey(36_101, 0);
    private static final int TAPS = 3;

    /** The turns that the second tap makes across the band. */
    private static final double TURNS = 0.7;

    private ScriptedChannel() {}

    public static Observation observe(Trial trial, int ue, int drop, int subframe) {
        Draws draws = KEY.draws("channel " + drop, ue, subframe);
        int rx = trial.schemes(ue).antennas();
        int tx = trial.configuration().getPorts();
        double direct = draws.chance(0.5) ? 0.98 : 0;
        ZMatrixRMaj arrival = draws.gaussianMatrix(rx, 1);
        List<ZMatrixRMaj> taps = new ArrayList<>();
        for (int tap = 0; tap < TAPS; tap++) {
            ZMatrixRMaj matrix = Matrices.scaled(draws.gaussianMatrix(rx, tx), Math.sqrt((1 - direct) / TAPS));
            CommonOps_ZDRM.multAdd(Math.sqrt(direct / TAPS), 0, arrival, draws.gaussianMatrix(1, tx), matrix);
            taps.add(matrix);
        }
        int samples = trial.grid().samples();
        List<ZMatrixRMaj> h = IntStream.range(0, samples)
                .mapToObj(sample -> sum(taps, -2 * Math.PI * TURNS * sample / samples))
                .toList();
        return new Observation(subframe, Response.of(h), (float) Logs.fromDb(-draws.uniform(-5, 25)));
    }

    private static ZMatrixRMaj sum(List<ZMatrixRMaj> taps, double radiansPerTap) {
        ZMatrixRMaj sum = taps.get(0).copy();
        for (int tap = 1; tap < taps.size(); tap++) {
            ZMatrixRMaj turned = taps.get(tap).copy();
            CommonOps_ZDRM.scale(StrictMath.cos(tap * radiansPerTap), StrictMath.sin(tap * radiansPerTap), turned);
            CommonOps_ZDRM.add(sum, turned, sum);
        }
        return sum;
    }
}
