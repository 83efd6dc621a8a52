package csiloop.report.search;

import csiloop.codebook.Codebook;
import csiloop.codebook.IndexField;
import csiloop.link.Observation;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Finds the strong beams of a Type I codebook first, and scores only their precoders by {@link SelectionRule#SUM_RATE}. The
 * W1s are scored in the order of their {@link RateEstimates}, one batch at a time. The highest ratio of score to estimate so far
 * says what the others could reach, and the search ends when none comes near the best. So where many beams are about as strong,
 * it searches further.
 */
final class BeamSearch implements BandScorer {
    /** Below this, scoring everything takes no longer. */
    static final int MIN_PORTS = 12;

    /** A W1 is scored if it could come within this share of the best. */
    private static final double MARGIN = 0.05;

    /** The ratio of an i13 that the first batch had no room for. It is so high that its strongest W1 comes next. */
    private static final double UNTRIED = 1e6;

    /** The precoders of one batch. No W1 has more. */
    private static final int LANES = FloatMatrix.LANES;

    private record Batch(LaneTable table, KernelScorer scorer) {}

    private final Codebook codebook;
    private final RateEstimates estimates;
    private final Kernels kernels;
    private final BandScorer full;
    private final Map<Integer, Batch> batches = new HashMap<>();

    private BeamSearch(Codebook codebook, BeamTable table, Kernels kernels, BandScorer full) {
        this.codebook = codebook;
        this.kernels = kernels;
        this.full = full;
        estimates = new RateEstimates(table, kernels);
    }

    /** Its scorers share one table, which is made when the first is. */
    static Source source(Codebook codebook, List<Integer> ranks, Source full) {
        Map<List<Integer>, BeamTable> tables = new ConcurrentHashMap<>();
        return kernels -> new BeamSearch(
                codebook,
                tables.computeIfAbsent(ranks, all -> BeamTable.of(codebook, all)),
                kernels,
                full.scorer(kernels));
    }

    @Override
    public Scores score(Observation observation, int rank, List<Band> bands) {
        return full.score(observation, rank, bands);
    }

    @Override
    public IndexChoice best(Observation observation, int rank, List<Band> bands, int w2Values, IntPredicate allowed) {
        float[] rates = estimates.of(observation, rank, w2Values, allowed);
        Batch batch = batches.computeIfAbsent(
                rank, unused -> newBatch(rank, observation.h().rx()));
        // The values of i13 pair the beams in different ways, so their estimates err differently.
        List<IndexField> fields = codebook.fields(rank);
        double[] ratios = new double[fields.get(fields.size() - 2).values()];
        Arrays.fill(ratios, UNTRIED);
        IndexChoice best = null;
        double bestScore = 0;
        int[] next = strongestOfEach(rates, ratios.length, LANES / w2Values);
        while (next.length > 0) {
            for (int lane = 0; lane < next.length * w2Values; lane++) {
                int index = next[lane / w2Values] * w2Values + lane % w2Values;
                batch.table.precoders().setLane(lane, LANES, codebook.precoder(rank, index));
            }
            Scores scores = batch.scorer.score(observation, bands);
            for (int place = 0; place < next.length; place++) {
                int w1 = next[place];
                int[] w2 = scores.within(place, w2Values, lane -> allowed.test(w1 * w2Values + lane % w2Values))
                        .w2();
                double score = 0;
                for (int band = 0; band < w2.length; band++) {
                    score += scores.of(band, place * w2Values + w2[band]);
                }
                if (best == null || score > bestScore || (score >= bestScore && w1 < best.w1())) {
                    best = new IndexChoice(w1, w2);
                    bestScore = score;
                }
                int i13 = w1 % ratios.length;
                ratios[i13] = Math.max(ratios[i13] == UNTRIED ? 0 : ratios[i13], score / rates[w1]);
                rates[w1] = -1;
            }
            double[] reachable =
                    Arrays.stream(ratios).map(BeamSearch::reachable).toArray();
            next = mostPromising(rates, reachable, bestScore, LANES / w2Values);
        }
        return Objects.requireNonNull(best, "every rank has an allowed precoder");
    }

    /**
     * The ratio that an untried W1 might have. A low one means that the layers tried so far disturb each other, as they do
     * around a line of sight. Weaker beams may then lose much less, so they are given half the way to their whole estimate.
     */
    private static double reachable(double ratio) {
        return Math.max(ratio / (1 - MARGIN), (ratio + 1) / 2);
    }

    private Batch newBatch(int rank, int ueAntennas) {
        LaneTable lanes = new LaneTable(
                rank,
                FloatMatrix.zeros(codebook.ports(), rank * LANES),
                IntStream.range(0, LANES).toArray(),
                Optional.empty());
        return new Batch(lanes, new KernelScorer(kernels, SelectionRule.SUM_RATE, lanes, ueAntennas));
    }

    /** The first batch, in which every i13 has an equal share. */
    private static int[] strongestOfEach(float[] rates, int i13Values, int count) {
        return IntStream.range(0, i13Values)
                .flatMap(i13 -> {
                    double[] ratios = new double[i13Values];
                    Arrays.setAll(ratios, each -> each == i13 ? 1 : Double.NaN);
                    return Arrays.stream(mostPromising(rates, ratios, -1, Math.max(1, count / i13Values)));
                })
                .limit(count)
                .toArray();
    }

    /** Up to so many of the W1s that are left and promise more than the least, from the highest down. */
    private static int[] mostPromising(float[] rates, double[] ratios, double least, int count) {
        int[] top = new int[count + 1];
        double[] promises = new double[count + 1];
        int found = 0;
        for (int i13 = 0; i13 < ratios.length; i13++) {
            for (int w1 = i13; w1 < rates.length; w1 += ratios.length) {
                double promise = rates[w1] * ratios[i13];
                if (promise > (found < count ? least : promises[count - 1]) && rates[w1] >= 0) {
                    int place = found;
                    for (; place > 0 && promises[place - 1] < promise; place--) {
                        top[place] = top[place - 1];
                        promises[place] = promises[place - 1];
                    }
                    top[place] = w1;
                    promises[place] = promise;
                    found = Math.min(count, found + 1);
                }
            }
        }
        return Arrays.copyOf(top, found);
    }
}
