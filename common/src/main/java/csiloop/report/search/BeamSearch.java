package csiloop.report.search;

import csiloop.codebook.Codebook;
import csiloop.codebook.IndexField;
import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.radio.Response;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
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

    private static final Comparator<Scored> BEST_FIRST =
            Comparator.comparingDouble((Scored each) -> -each.rate).thenComparingInt(each -> each.choice.w1());

    /** The precoders of one batch. No W1 has more. */
    private static final int BATCH = 16;

    /** A W1 is scored on all samples if it is within this share of the best on the few. */
    private static final double FINAL_MARGIN = 0.03;

    /** A W1 with its best W2s, and their sum rate in bits per resource element. */
    private record Scored(IndexChoice choice, double rate) {}

    private record Scorers(BlockScorer few, BlockScorer all) {}

    private final BeamTable table;
    private final RateEstimates estimates;
    private final Kernels kernels;
    private final BandScorer full;
    private @Nullable Scorers scorers;
    private @Nullable Observation taken;

    private BeamSearch(BeamTable table, Kernels kernels, BandScorer full) {
        this.table = table;
        this.kernels = kernels;
        this.full = full;
        estimates = new RateEstimates(table, kernels);
    }

    /** Its scorers share one table, which is made when the first is. */
    static Source source(Codebook codebook, List<Integer> ranks, Source full) {
        Map<List<Integer>, BeamTable> tables = new ConcurrentHashMap<>();
        return SharedScorer.of(kernels -> new BeamSearch(
                tables.computeIfAbsent(ranks, all -> new BeamTable(codebook, all)), kernels, full.scorer(kernels)));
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
        double[] ratios = new double[fields.get(fields.size() - 2).values()];
        double[] reachable = new double[ratios.length];
        Arrays.fill(ratios, UNTRIED);
        List<Scored> tried = new ArrayList<>();
        double bestScore = 0;
        int[] next = strongestOfEach(rates, ratios.length, BATCH / w2Values);
        while (next.length > 0) {
            for (int w1 : next) {
                Scored each = score(on.few, rank, w1, w2Values, allowed);
                int i13 = w1 % ratios.length;
                ratios[i13] = Math.max(ratios[i13] == UNTRIED ? 0 : ratios[i13], each.rate / rates[w1]);
                rates[w1] = -1;
                bestScore = Math.max(bestScore, each.rate);
                tried.add(each);
            }
            Arrays.setAll(reachable, i13 -> reachable(ratios[i13]));
            next = mostPromising(rates, reachable, bestScore, BATCH / w2Values);
        }
        tried.sort(BEST_FIRST);
        List<Scored> finalists = new ArrayList<>();
        for (Scored each : tried.subList(0, Math.min(tried.size(), BATCH / w2Values))) {
            if (finalists.isEmpty() || each.rate >= (1 - FINAL_MARGIN) * bestScore) {
                finalists.add(score(on.all, rank, each.choice.w1(), w2Values, allowed));
            }
        }
        return Collections.min(finalists, BEST_FIRST).choice;
    }

    /** Observations reuse their response, so only the very same one is known to hold the same channel. */
    @SuppressWarnings("ReferenceEquality")
    private Scorers take(Observation observation, List<Band> bands) {
        if (scorers == null || !scorers.all.bands().equals(bands)) {
            Response h = observation.h();
            scorers = new Scorers(
                    new BlockScorer(kernels, bands, THINNING, h.rx(), h.tx()),
                    new BlockScorer(kernels, bands, 1, h.rx(), h.tx()));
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

    private Scored score(BlockScorer scorer, int rank, int w1, int w2Values, IntPredicate allowed) {
        int[] w2 = new int[scorer.bands().size()];
        double rate = scorer.score(table.factors(rank, w1), rank, each -> allowed.test(w1 * w2Values + each), w2);
        return new Scored(new IndexChoice(w1, w2), rate);
    }

    /**
     * The ratio that an untried W1 might have. A low one means that the layers tried so far disturb each other, as they do
     * around a line of sight. Weaker beams may then lose much less, so they are given half the way to their whole estimate.
     */
    private static double reachable(double ratio) {
        return Math.max(LEAST_REACHABLE, Math.max(ratio / (1 - MARGIN), (ratio + 1) / 2));
    }

    /** The first batch, in which every i13 has an equal share. */
    private static int[] strongestOfEach(float[] rates, int i13Values, int count) {
        int[] batch = new int[count];
        int found = 0;
        for (int i13 = 0; i13 < i13Values && found < count; i13++) {
            double[] ratios = new double[i13Values];
            Arrays.fill(ratios, Double.NaN);
            ratios[i13] = 1;
            for (int w1 : mostPromising(rates, ratios, -1, Math.max(1, count / i13Values))) {
                batch[found++] = w1;
            }
        }
        return Arrays.copyOf(batch, found);
    }

    /** Up to so many of the W1s that are left and promise more than the least, from the highest down. */
    private static int[] mostPromising(float[] rates, double[] ratios, double least, int count) {
        int[] top = new int[count + 1];
        double[] promises = new double[count + 1];
        int found = 0;
        for (int i13 = 0; i13 < ratios.length; i13++) {
            for (int w1 = i13; w1 < rates.length && !Double.isNaN(ratios[i13]); w1 += ratios.length) {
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
