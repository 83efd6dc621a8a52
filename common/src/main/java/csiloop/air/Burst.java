package csiloop.air;

import csiloop.coding.Qam;
import csiloop.link.EffectiveSinr;
import csiloop.math.Draws;
import csiloop.math.Matrices;
import csiloop.uplink.Detection;
import csiloop.uplink.UplinkReceiver;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * One group's symbols at one frequency sample, as they really were.
 *
 * @param channel the true effective channels, BS antennas x streams
 * @param sent by stream
 */
record Burst(ZMatrixRMaj channel, List<Qam> modulations, int[][] sent, double noise) {
    static Burst draw(
            ZMatrixRMaj channel, List<Qam> modulations, int symbols, double noise, IntFunction<Draws> drawsOfStream) {
        int[][] sent = new int[channel.numCols][symbols];
        for (int stream = 0; stream < sent.length; stream++) {
            Draws draws = drawsOfStream.apply(stream);
            int points = 1 << modulations.get(stream).bits();
            Arrays.setAll(sent[stream], k -> draws.below(points));
        }
        return new Burst(channel, modulations, sent, noise);
    }

    /** y = F s + n, BS antennas x symbols. */
    ZMatrixRMaj received(Draws noiseDraws) {
        ZMatrixRMaj y = Matrices.scaled(noiseDraws.gaussianMatrix(channel.numRows, sent[0].length), Math.sqrt(noise));
        for (int stream = 0; stream < sent.length; stream++) {
            CommonOps_ZDRM.multAdd(Matrices.column(channel, stream), points(sent[stream], stream), y);
        }
        return y;
    }

    /** Adds one stream's fate to a tally, and its SINR to those of its block. */
    void score(int stream, UplinkReceiver.Heard heard, UplinkTally tally, EffectiveSinr block) {
        Detection detection = heard.detection();
        int symbols = sent[stream].length;
        ZMatrixRMaj g = Matrices.column(detection.decoders(), stream);
        // Of a cancelled stream there remain the error in its channel, and whatever its wrong decisions put in.
        ZMatrixRMaj residual = channel.copy();
        ZMatrixRMaj propagated = new ZMatrixRMaj(1, symbols);
        for (int other : detection.cancelledBefore()[stream]) {
            ZMatrixRMaj believed = Matrices.column(heard.believed(), other);
            Matrices.setColumns(residual, other, Matrices.minus(Matrices.column(channel, other), believed));
            ZMatrixRMaj wrong =
                    Matrices.minus(points(sent[other], other), points(detection.decided()[other], other));
            CommonOps_ZDRM.multAdd(Matrices.adjointTimes(g, believed), wrong, propagated);
        }
        double sinr = Detection.trueSinr(g, residual, stream, noise, Matrices.power(propagated) / symbols);
        int errors = 0;
        for (int k = 0; k < symbols; k++) {
            errors += Integer.bitCount(sent[stream][k] ^ detection.decided()[stream][k]);
        }
        ZMatrixRMaj estimates = CommonOps_ZDRM.extract(detection.estimates(), stream, stream + 1, 0, symbols);
        double mse = Matrices.power(Matrices.minus(estimates, points(sent[stream], stream))) / symbols;
        tally.addStream(
                modulations.get(stream), symbols, errors, sinr, mse, detection.predictedSinr()[stream]);
        // A stream that arrives turned by more than a right angle has a fine SINR by the formula, and carries nothing.
        block.add(Matrices.adjointTimes(g, channel).getReal(0, stream) > 0 ? sinr : 0);
    }

    private ZMatrixRMaj points(int[] symbols, int stream) {
        return Detection.points(symbols, modulations.get(stream));
    }
}
