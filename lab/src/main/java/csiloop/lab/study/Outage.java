package csiloop.lab.study;

import csiloop.math.Logs;
import csiloop.math.Matrices;
import csiloop.radio.Response;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.ejml.data.ZMatrixRMaj;

/**
 * How often two streams on flat channels miss the SINR that they need. Channel i needs the SINR number i modulo their
 * count, so the channels that share a number make one independent sample.
 *
 * @param feedback gives the precoder for a channel and a noise variance
 */
record Outage(List<Response> channels, BiFunction<Response, Double, ZMatrixRMaj> feedback) {
    private static final double SHARE = 0.1;
    private static final double SLOPE_SPAN = 0.03;
    private static final double SETTLED_DB = 0.03;
    private static final int MOST_PASSES = 6;

    /**
     * The SNR at which a tenth of the streams fail.
     *
     * @param terms their mean has, to first order, the error of that SNR
     */
    record Crossing(double snrDb, double[] terms) {
        Estimate estimate() {
            return Estimate.linearised(snrDb, terms);
        }

        /** How much less SNR this needs than another on the same channels. */
        Estimate gainOver(Crossing other) {
            Estimate paired = Estimate.difference(other.terms, terms);
            return new Estimate(other.snrDb - snrDb, paired.standardError(), paired.halfWidth());
        }
    }

    /** The choice of precoder depends a little on the SNR, so it is repeated at each new answer until that settles. */
    Crossing crossing(double[] neededSinr, double guessDb) {
        double snrDb = guessDb;
        for (int pass = 1; ; pass++) {
            double[] leastDb = leastSnrDb(grams(snrDb), neededSinr);
            double[] sorted = Arrays.stream(leastDb).sorted().toArray();
            double next = exceededBy(SHARE, sorted);
            if (Math.abs(next - snrDb) < SETTLED_DB || pass == MOST_PASSES) {
                double dbPerShare = (exceededBy(SHARE - SLOPE_SPAN, sorted) - exceededBy(SHARE + SLOPE_SPAN, sorted))
                        / (2 * SLOPE_SPAN);
                return new Crossing(
                        next,
                        Arrays.stream(failures(leastDb, next, neededSinr.length))
                                .map(share -> share * dbPerShare)
                                .toArray());
            }
            snrDb = next;
        }
    }

    /** The share of streams that fail at this SNR, for each of several needs. */
    List<Estimate> shares(List<double[]> needs, double snrDb) {
        List<ZMatrixRMaj> grams = grams(snrDb);
        return needs.stream()
                .map(needed -> Estimate.mean(failures(leastSnrDb(grams, needed), snrDb, needed.length)))
                .toList();
    }

    private List<ZMatrixRMaj> grams(double snrDb) {
        double noise = Logs.fromDb(-snrDb);
        List<ZMatrixRMaj> grams = new ArrayList<>();
        for (Response h : channels) {
            ZMatrixRMaj f = Matrices.times(InstantFeedback.matrix(h, 0), feedback.apply(h, noise));
            grams.add(Matrices.adjointTimes(f, f));
        }
        return grams;
    }

    private static double[] leastSnrDb(List<ZMatrixRMaj> grams, double[] neededSinr) {
        double[] leastDb = new double[2 * grams.size()];
        Arrays.setAll(
                leastDb, i -> Logs.toDb(leastSnr(grams.get(i / 2), i % 2, neededSinr[i / 2 % neededSinr.length])));
        return leastDb;
    }

    /** For G = F^H F, stream k has the LMMSE SINR t at the SNR s that solves det G s^2 + (G_kk - t G_jj) s = t. */
    static double leastSnr(ZMatrixRMaj g, int stream, double sinr) {
        double determinant = g.getReal(0, 0) * g.getReal(1, 1)
                - g.getReal(0, 1) * g.getReal(0, 1)
                - g.getImag(0, 1) * g.getImag(0, 1);
        double b = g.getReal(stream, stream) - sinr * g.getReal(1 - stream, 1 - stream);
        return 2 * sinr / (b + Math.sqrt(b * b + 4 * Math.max(0, determinant) * sinr));
    }

    private static double[] failures(double[] leastDb, double snrDb, int groups) {
        if (leastDb.length % (2 * groups) != 0) {
            throw new IllegalArgumentException("the channels do not fall into " + groups + " equal groups");
        }
        double[] shares = new double[groups];
        for (int i = 0; i < leastDb.length; i++) {
            shares[i / 2 % groups] += leastDb[i] > snrDb ? (double) groups / leastDb.length : 0;
        }
        return shares;
    }

    private static double exceededBy(double share, double[] sorted) {
        return sorted[(int) ((1 - share) * (sorted.length - 1))];
    }
}
