package csiloop.report.search;

import csiloop.codebook.Codebook;
import csiloop.codebook.IndexField;
import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.radio.Response;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the strong beams of a Type I codebook first, and scores only their precoders by {@link SelectionRule#SUM_RATE}. The
 * W1s are scored in the order of their {@link RateEstimates}, one batch at a time and on a few samples. The highest ratio of score to estimate so far
 * says what the others could reach, and the search ends when none comes near the best. So where many beams are about as strong,
 * it searches further. Those that come nearest to the best are then scored on all samples.
 */
final class BeamSearch implements BandScorer {
    /** Below this, scoring everything takes no longer. */
    static final int MIN_PORTS = 12;

    /** A W1 is scored if it could come within this share of the best. */
    private static final double MARGIN = 0.05;

    /** The ratio of an i13 that the first batch had no room for. It is so high that its strongest W1 comes next. */
    private static final double UNTRIED = 1e6;

    /** Layers that do not disturb each other get about this share of their estimate. */
    private static final double LEAST_REACHABLE = 0.85;

    private static final int THINNING = 4;

    /** The precoders of one batch. No W1 has more. */
    private static final int BATCH = 16;

    /** A W1 is scored on all samples if it is within this share of the best on the few. */
    private static final double FINAL_MARGIN = 0.03;

    /** With room for the W2 of each band. */
    private record Scorers(BlockScorer few, BlockScorer all, int[] w2) {}

    private final BeamTable table;
    private final RateEstimates estimates;
    private final Kernels kernels;
    private final BandScorer full;
    private final Shortlist batch = new Shortlist(BATCH);
    private final Shortlist strongest = new Shortlist(BATCH);
    private final Shortlist tried = new Shortlist(BATCH);

    /** For each i13, of which there are no more than a batch has precoders. */
    private final double[] ratios = new double[BATCH];

    private @Nullable Scorers scorers;
    private @Nullable Observation taken;

    private BeamSearch(BeamTable table, Kernels kernels, BandScorer full) {
        this.table = table;
        this.kernels = kernels;
        this.full = full;
        estimates = new RateEstimates(table, kernels);
    }

    /** Its scorers share one table. That is made with the first of them, so that it holds up no subframe. */
    static Source source(Codebook codebook, List<Integer> ranks, Source full) {
        Map<List<Integer>, BeamTable> tables = new ConcurrentHashMap<>();
        return SharedScorer.madeBy(kernels -> {
            BeamTable table = tables.computeIfAbsent(ranks, all -> new BeamTable(codebook, all));
            return () -> new BeamSearch(table, kernels, full.scorer(kernels));
        });
    }

    @Override
    public Scores score(Observation observation, int rank, List<Band> bands) {
        return full.score(observation, rank, bands);
    }

    @Override
    public IndexChoice best(Observation observation, int rank, List<Band> bands, int w2Values, IntPredicate allowed) {
        Scorers on = take(observation, bands);
        float[] rates = estimates.of(rank, w2Values, allowed);

        // The values of i13 pair the beams in different ways, so their estimates err differently.
        List<IndexField> fields = table.codebook().fields(rank);
        int i13Values = fields.get(fields.size() - 2).values();
        int count = BATCH / w2Values;
        Arrays.fill(ratios, UNTRIED);
        tried.clear(count);
        double bestScore = 0;
        chooseStrongestOfEach(rates, i13Values, count);
        while (batch.size() > 0) {
            for (int place = 0; place < batch.size(); place++) {
                int w1 = batch.index(place);
                double rate = on.few.score(table.factors(rank, w1), rank, allowed, w1 * w2Values, on.w2);
                int i13 = w1 % i13Values;
                ratios[i13] = Math.max(ratios[i13] == UNTRIED ? 0 : ratios[i13], rate / rates[w1]);
                rates[w1] = -1;
                bestScore = Math.max(bestScore, rate);
                tried.offerInOrder(w1, rate);
            }
            batch.clear(count);
            for (int i13 = 0; i13 < i13Values; i13++) {
                offerLeft(rates, i13, i13Values, reachable(ratios[i13]), bestScore, batch);
            }
        }
        return bestOfFinalists(on, rank, w2Values, allowed, (1 - FINAL_MARGIN) * bestScore);
    }

    private IndexChoice bestOfFinalists(Scorers on, int rank, int w2Values, IntPredicate allowed, double leastRate) {
        int[] w2 = new int[on.w2.length];
        int best = -1;
        double most = 0;
        for (int place = 0; place == 0 || (place < tried.size() && tried.value(place) >= leastRate); place++) {
            int w1 = tried.index(place);
            double rate = on.all.score(table.factors(rank, w1), rank, allowed, w1 * w2Values, on.w2);
            if (best < 0 || rate > most || (rate == most && w1 < best)) {
                best = w1;
                most = rate;
                System.arraycopy(on.w2, 0, w2, 0, w2.length);
            }
        }
        return new IndexChoice(best, w2);
    }

    /** Observations reuse their response, so only the very same one is known to hold the same channel. */
    @SuppressWarnings("ReferenceEquality")
    private Scorers take(Observation observation, List<Band> bands) {
        if (scorers == null || !scorers.all.bands().equals(bands)) {
            Response h = observation.h();
            scorers = new Scorers(
                    new BlockScorer(kernels, bands, THINNING, h.rx(), h.tx()),
                    new BlockScorer(kernels, bands, 1, h.rx(), h.tx()),
                    new int[bands.size()]);
            taken = null;
        }
        if (observation != taken) {
            taken = observation;
            estimates.take(observation);
            scorers.few.take(observation);
            scorers.all.take(observation);
        }
        return scorers;
    }

    /**
     * The ratio that an untried W1 might have. A low one means that the layers tried so far disturb each other, as they do
     * around a line of sight. Weaker beams may then lose much less, so they are given half the way to their whole estimate.
     */
    private static double reachable(double ratio) {
        return Math.max(LEAST_REACHABLE, Math.max(ratio / (1 - MARGIN), (ratio + 1) / 2));
    }

    /** The first batch, in which every i13 has an equal share. */
    private void chooseStrongestOfEach(float[] rates, int i13Values, int count) {
        batch.clear(count);
        for (int i13 = 0; i13 < i13Values && batch.size() < count; i13++) {
            strongest.clear(Math.max(1, count / i13Values));
            offerLeft(rates, i13, i13Values, 1, -1, strongest);
            for (int place = 0; place < strongest.size(); place++) {
                batch.offer(strongest.index(place), 0);
            }
        }
    }

    /** Offers the W1s of one i13 that are left and promise more than the least. */
    private static void offerLeft(float[] rates, int i13, int i13Values, double ratio, double least, Shortlist list) {
        for (int w1 = i13; w1 < rates.length; w1 += i13Values) {
            if (rates[w1] * ratio > least && rates[w1] >= 0) {
                list.offer(w1, rates[w1] * ratio);
            }
        }
    }
}
