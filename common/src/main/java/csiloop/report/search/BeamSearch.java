package csiloop.report.search;

import csiloop.codebook.Codebook;
import csiloop.codebook.IndexField;
import csiloop.link.Observation;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.radio.Response;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Finds the strong beams of a Type I codebook first, and scores only their precoders by {@link SelectionRule#SUM_RATE}. The
 * W1s are scored in the order of their {@link RateEstimates}, one batch at a time and on a few samples. The highest ratio of score to estimate so far
 * says what the others could reach, and the search ends when none comes near the best. So where many beams are about as strong,
 * it searches further. The best batch of them is then scored on all samples.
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
    private static final int LANES = FloatMatrix.LANES;

    private record Batch(LaneTable table, KernelScorer scorer) {}

    /** A W1 with its best W2s, and their sum rate in bits per resource element. */
    private record Scored(IndexChoice choice, double rate) {}

    private record Samples(Observation observation, List<Band> bands) {
        /** About one in {@link #THINNING} of each band's samples, evenly spread. */
        Samples thinned() {
            List<Integer> counts = bands.stream()
                    .map(band -> (band.samples() + THINNING - 1) / THINNING)
                    .toList();
            Grid grid = Grid.of(1, counts);
            Response h = observation.h();
            Response few = new Response(grid.samples(), h.rx(), h.tx());
            for (int band = 0, row = 0; band < bands.size(); band++) {
                for (int i = 0; i < counts.get(band); i++, row++) {
                    int offset = (2 * i + 1) * bands.get(band).samples() / (2 * counts.get(band));
                    int from = h.values().index(bands.get(band).first() + offset, 0);
                    int to = few.values().index(row, 0);
                    System.arraycopy(h.values().re(), from, few.values().re(), to, h.rx() * h.tx());
                    System.arraycopy(h.values().im(), from, few.values().im(), to, h.rx() * h.tx());
                }
            }
            return new Samples(new Observation(observation.subframe(), few, observation.noise()), grid.subbands());
        }
    }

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
        Samples few = new Samples(observation, bands).thinned();
        List<Scored> tried = new ArrayList<>();
        double bestScore = 0;
        int[] next = strongestOfEach(rates, ratios.length, LANES / w2Values);
        while (next.length > 0) {
            for (Scored each : score(batch, few, next, w2Values, allowed)) {
                int w1 = each.choice.w1();
                int i13 = w1 % ratios.length;
                ratios[i13] = Math.max(ratios[i13] == UNTRIED ? 0 : ratios[i13], each.rate / rates[w1]);
                rates[w1] = -1;
                bestScore = Math.max(bestScore, each.rate);
                tried.add(each);
            }
            double[] reachable =
                    Arrays.stream(ratios).map(BeamSearch::reachable).toArray();
            next = mostPromising(rates, reachable, bestScore, LANES / w2Values);
        }
        int[] finalists = tried.stream()
                .sorted(BEST_FIRST)
                .limit(LANES / w2Values)
                .mapToInt(each -> each.choice.w1())
                .toArray();
        return Collections.min(score(batch, new Samples(observation, bands), finalists, w2Values, allowed), BEST_FIRST)
                .choice;
    }

    private List<Scored> score(Batch batch, Samples samples, int[] w1s, int w2Values, IntPredicate allowed) {
        for (int lane = 0; lane < w1s.length * w2Values; lane++) {
            int index = w1s[lane / w2Values] * w2Values + lane % w2Values;
            batch.table.precoders().setLane(lane, LANES, codebook.precoder(batch.table.rank(), index));
        }
        Scores scores = batch.scorer.score(samples.observation, samples.bands);
        List<Scored> scored = new ArrayList<>();
        for (int place = 0; place < w1s.length; place++) {
            int w1 = w1s[place];
            int[] w2 = scores.within(place, w2Values, lane -> allowed.test(w1 * w2Values + lane % w2Values))
                    .w2();
            double sum = 0;
            for (int band = 0; band < w2.length; band++) {
                sum += scores.of(band, place * w2Values + w2[band]);
            }
            scored.add(new Scored(
                    new IndexChoice(w1, w2), sum / samples.observation.h().samples()));
        }
        return scored;
    }

    /**
     * The ratio that an untried W1 might have. A low one means that the layers tried so far disturb each other, as they do
     * around a line of sight. Weaker beams may then lose much less, so they are given half the way to their whole estimate.
     */
    private static double reachable(double ratio) {
        return Math.max(LEAST_REACHABLE, Math.max(ratio / (1 - MARGIN), (ratio + 1) / 2));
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
