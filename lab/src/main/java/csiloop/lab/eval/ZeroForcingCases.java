package csiloop.lab.eval;

import csiloop.codebook.Codebook;
import csiloop.link.Lmmse;
import csiloop.link.ZeroForcing;
import csiloop.math.Matrices;
import csiloop.report.search.IndexChoice;
import csiloop.report.search.SelectionRule;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Cases of downlink MU-MIMO: each user's report, and zero forcing for all of them together. */
final class ZeroForcingCases {
    private ZeroForcingCases() {}

    static void zeroForcing(EvalCase c) {
        List<ZMatrixRMaj> channels = c.matrices("h");
        double noise = c.positive("noise");
        Codebook codebook = EvalCase.finite("uca", OptionalInt.of(channels.get(0).numCols), Settings.empty());
        int users = channels.size();
        int[] indices = new int[users];
        double[] cqi = new double[users];
        ZeroForcing precoder = new ZeroForcing();
        for (int user = 0; user < users; user++) {
            double[] scores = SelectionRule.SUM_RATE.scores(List.of(channels.get(user)), codebook, 1, noise);
            indices[user] =
                    IndexChoice.best(new double[][] {scores}, scores.length).w2()[0];
            ZMatrixRMaj codeword = codebook.precoder(1, indices[user]);
            cqi[user] = ZeroForcing.lowerBoundSinr(channels.get(user), codeword, noise);
            if (!precoder.add(codeword)) {
                throw new InputException("the users' codewords are linearly dependent");
            }
        }

        ZMatrixRMaj f = Matrices.sideBySide(
                IntStream.range(0, users).mapToObj(precoder::precoder).toList());
        c.put("index", indices);
        c.put("mu_cqi", cqi);
        c.put("f", f);
        double[] predicted = new double[users];
        double[] sinr = new double[users];
        Arrays.setAll(predicted, user -> precoder.predictedSinr(user, cqi[user]));
        Arrays.setAll(sinr, user -> new Lmmse().sinr(channels.get(user), f, noise)[user]);
        c.put("predicted_sinr", predicted);
        c.put("sinr", sinr);
    }
}
