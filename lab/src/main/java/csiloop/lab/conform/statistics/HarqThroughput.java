package csiloop.lab.conform.statistics;

import csiloop.link.ErrorCurve;
import csiloop.math.Logs;
import csiloop.math.RandomKey;
import java.util.List;

/**
 * Blocks of one format in every subframe with data, each sent up to 4 times in its process. Repeats add up their SINRs
 * (chase combining), and transmissions with new coded bits their mutual information (ideal incremental redundancy).
 *
 * @param gains by subframe with data, the SINR of each sample sent on at a noise variance of 1
 */
record HarqThroughput(TransportFormat format, DataTiming timing, List<double[]> gains) {
    private static final int TRANSMISSIONS = 4;
    private static final RandomKey KEY = new RandomKey(36_101, 0);

    /** The share of subframes in which a block decodes. A block has one draw, so more SINR never makes it fail. */
    double at(double snrDb) {
        double snr = Logs.fromDb(snrDb);
        ErrorCurve curve = format.curve();
        int processes = timing.processes();
        int decoded = 0;
        for (int process = 0; process < processes; process++) {
            double[] combined = new double[gains.get(0).length];
            double information = 0;
            int sent = 0;
            for (int subframe = process; subframe < gains.size(); subframe += processes) {
                for (int i = 0; i < combined.length; i++) {
                    combined[i] = (sent == 0 || timing.incremental() ? 0 : combined[i]) + snr * gains.get(subframe)[i];
                }
                information = (sent > 0 && timing.incremental() ? information : 0)
                        + curve.mapping().meanBits(combined, combined.length);
                double draw = KEY.draws("block", 0, subframe - (long) sent * processes)
                        .uniform();
                boolean decodes =
                        draw >= curve.blockErrorRate(Logs.toDb(curve.mapping().sinrFor(information)));
                decoded += decodes ? 1 : 0;
                sent = decodes ? 0 : (sent + 1) % TRANSMISSIONS;
            }
        }
        return (double) decoded / gains.size();
    }

    /** By bisection between -40 and 40 dB, to 0.01 dB. */
    double snrDbFor(double share) {
        double snrDb = 0;
        for (double step = 20; step > 0.005; step /= 2) {
            snrDb += at(snrDb) < share ? step : -step;
        }
        return snrDb;
    }
}
