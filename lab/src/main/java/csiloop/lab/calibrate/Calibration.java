package csiloop.lab.calibrate;

import csiloop.lab.bitlink.BitLink;
import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;
import csiloop.link.ErrorCurve;
import csiloop.link.MutualInformation;
import csiloop.math.Logs;
import csiloop.math.RandomKey;
import java.util.ArrayList;
import java.util.List;

/** Fits each level's curve in white noise, and then its beta on fading channels that are neither EVA nor ETU. */
final class Calibration {
    /** About two of the default carrier's subbands on one layer. At level 15 it is just under the largest code block. */
    static final int BLOCK_SYMBOLS = 1080;

    static final RandomKey KEY = new RandomKey(1, 0);

    private static final int MAX_BANDS_OF_A_KIND = 250;

    /** Beta is sought from 1/4 to 4, in this many steps to either side. */
    private static final int BETA_STEPS = 60;

    /** Every figure is rounded as the table prints it. */
    record Level(int level, Staircase awgn, double thresholdDb, double slopePerDb, MutualInformation mapping) {
        ErrorCurve curve() {
            return new ErrorCurve(thresholdDb, slopePerDb, mapping);
        }
    }

    private final int blocks;
    private final List<List<FadedBand>> kinds;

    /** Each level gets this many blocks in white noise, and as many in fading. */
    Calibration(int blocks) {
        this.blocks = blocks;
        int count = Math.min(MAX_BANDS_OF_A_KIND, blocks / 4);
        kinds = List.of(
                FadedBand.draw("model: exponential, delay_spread: 150ns", 1, 1, count),
                FadedBand.draw("model: exponential, delay_spread: 700ns", 1, 2, count),
                FadedBand.draw("model: exponential, delay_spread: 300ns", 2, 2, count),
                FadedBand.draw("model: scm-uma", 2, 2, count));
    }

    static BitLink link(int level) {
        return BitLink.turbo(CqiTable.STANDARD.modulation(level), CqiTable.STANDARD.efficiency(level), BLOCK_SYMBOLS);
    }

    Level fit(int level) {
        BitLink link = link(level);
        MutualInformation information = MutualInformation.of(CqiTable.STANDARD.modulation(level));
        double limitDb = Logs.toDb(information.sinrFor(CqiTable.STANDARD.efficiency(level)));
        Staircase awgn = Staircase.climb(
                limitDb + 1,
                blocks,
                (block, db) -> link.send(new double[] {Logs.fromDb(db)}, KEY.draws("awgn", level, block))
                        .decoded());
        Staircase.Logistic logistic = awgn.fit();
        ErrorCurve plain = new ErrorCurve(rounded(logistic.thresholdDb()), rounded(logistic.slopePerDb()), information);

        List<EffectiveSinr> seen = new ArrayList<>();
        Staircase faded = Staircase.climb(0, blocks, (block, offsetDb) -> {
            List<FadedBand> kind = kinds.get(block % kinds.size());
            FadedBand band = kind.get(block / kinds.size() % kind.size());
            double snrDb = band.predictedSnrDb(plain) + offsetDb;
            seen.add(band.sinrs(snrDb));
            return band.decodes(link, snrDb, KEY.draws("fading", level, block));
        });
        MutualInformation best = information;
        double bestFit = Double.NEGATIVE_INFINITY;
        for (int step = -BETA_STEPS; step <= BETA_STEPS; step++) {
            MutualInformation tried = information.withBeta(rounded(Logs.exp2(2.0 * step / BETA_STEPS)));
            double fit = logLikelihood(new ErrorCurve(plain.thresholdDb(), plain.slopePerDb(), tried), seen, faded);
            if (fit > bestFit) {
                best = tried;
                bestFit = fit;
            }
        }
        return new Level(level, awgn, plain.thresholdDb(), plain.slopePerDb(), best);
    }

    private static double logLikelihood(ErrorCurve curve, List<EffectiveSinr> seen, Staircase outcomes) {
        double sum = 0;
        for (int block = 0; block < seen.size(); block++) {
            double rate = curve.blockErrorRate(seen.get(block));
            sum += StrictMath.log(outcomes.trials().get(block).failed() ? rate : 1 - rate);
        }
        return sum;
    }

    private static double rounded(double value) {
        return Math.rint(100 * value) / 100;
    }
}
