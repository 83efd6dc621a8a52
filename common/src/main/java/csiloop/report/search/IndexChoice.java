package csiloop.report.search;

import csiloop.codebook.Codebook;
import csiloop.codebook.IndexField;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * One W1 for the whole grid and a W2 for each band: band b uses the precoder with index w1 * w2Values + w2[b]. A
 * one-stage codebook has the single W1 0.
 */
public record IndexChoice(int w1, int[] w2) {
    /** The number of precoders that share one W1. */
    public static int w2Values(Codebook codebook, int rank) {
        int values = 1;
        for (IndexField field : codebook.fields(rank)) {
            values *= field.wideband() ? 1 : field.values();
        }
        return values;
    }

    /** The W1 whose best scores in the bands have the largest sum, with those W2. Ties go to the lowest index. */
    public static IndexChoice best(double[][] scoresByBand, int w2Values) {
        int bestW1 = highest(
                scoresByBand[0].length / w2Values,
                w1 -> Arrays.stream(scoresByBand)
                        .mapToDouble(scores -> scores[w1 * w2Values + bestW2(scores, w1, w2Values)])
                        .reduce(0, Double::sum));
        return new IndexChoice(
                bestW1,
                Arrays.stream(scoresByBand)
                        .mapToInt(scores -> bestW2(scores, bestW1, w2Values))
                        .toArray());
    }

    /** The index with the highest score, and the lowest in a tie. */
    public static int highest(int count, IntToDoubleFunction score) {
        int best = 0;
        double most = Double.NEGATIVE_INFINITY;
        for (int index = 0; index < count; index++) {
            double value = score.applyAsDouble(index);
            if (value > most) {
                most = value;
                best = index;
            }
        }
        return best;
    }

    private static int bestW2(double[] scores, int w1, int w2Values) {
        return highest(w2Values, w2 -> scores[w1 * w2Values + w2]);
    }
}
