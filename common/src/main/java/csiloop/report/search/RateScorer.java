package csiloop.report.search;

import csiloop.link.Observation;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * {@link SelectionRule#SUM_RATE} at ranks 1 and 2, which is most of what a UE ever computes. It keeps the scores of the
 * latest observation, so a table that holds both ranks is searched once for the two.
 */
final class RateScorer implements BandScorer {
    /** So many samples share one logarithm. */
    private static final int BATCH_SAMPLES = 4;

    private final Kernels kernels;
    private final IntFunction<RateTable> tables;
    private final @Nullable Search[] searches = new Search[2];

    /** {@code tables} gives the one that holds a rank. */
    RateScorer(Kernels kernels, IntFunction<RateTable> tables) {
        this.kernels = kernels;
        this.tables = tables;
    }

    @Override
    public Scores score(Observation observation, int rank, List<Band> bands) {
        Search search = searches[rank - 1];
        if (search == null) {
            RateTable table = tables.apply(rank);
            search = new Search(table, observation.h().rx());
            searches[0] = table.laneOfOne().length > 0 ? search : searches[0];
            searches[1] = table.laneOfTwo().length > 0 ? search : searches[1];
        }
        search.update(observation, bands);
        return rank == 1 ? search.one : search.two;
    }

    private final class Search {
        private final RateTable table;
        private final int lanes;
        private final FloatMatrix[] folded = new FloatMatrix[BATCH_SAMPLES];

        /** For each length of a batch, a view of its gains. */
        private final FloatMatrix[] ofOne = new FloatMatrix[BATCH_SAMPLES + 1];

        private final FloatMatrix[] ofTwo = new FloatMatrix[BATCH_SAMPLES + 1];
        private Scores one;
        private Scores two;
        private @Nullable Observation scored;
        private List<Band> scoredBands = List.of();

        Search(RateTable table, int rx) {
            this.table = table;
            lanes = table.lanes();
            Arrays.setAll(folded, sample -> FloatMatrix.zeros(rx, table.fold().columns()));
            FloatMatrix gainsOfOne = FloatMatrix.zeros(BATCH_SAMPLES, lanes);
            FloatMatrix gainsOfTwo = FloatMatrix.zeros(BATCH_SAMPLES, lanes);
            Arrays.setAll(ofOne, samples -> gainsOfOne.rowRange(0, samples));
            Arrays.setAll(ofTwo, samples -> gainsOfTwo.rowRange(0, samples));
            one = Scores.empty(kernels, lanes, table.laneOfOne());
            two = Scores.empty(kernels, lanes, table.laneOfTwo());
        }

        /** Observations reuse their response, so only the very same one is known to hold the same channel. */
        @SuppressWarnings("ReferenceEquality")
        void update(Observation observation, List<Band> bands) {
            if (observation == scored && bands.equals(scoredBands)) {
                return;
            }
            scored = observation;
            scoredBands = bands;
            one = cleared(one, bands.size());
            two = cleared(two, bands.size());

            for (int band = 0; band < bands.size(); band++) {
                int end = bands.get(band).end();
                for (int first = bands.get(band).first(); first < end; first += BATCH_SAMPLES) {
                    int samples = Math.min(BATCH_SAMPLES, end - first);
                    for (int sample = 0; sample < samples; sample++) {
                        kernels.multiply(observation.h().at(first + sample), table.fold(), folded[sample]);
                    }
                    for (int sample = 0; sample < samples; sample++) {
                        kernels.layerGains(
                                folded[sample],
                                table.split(),
                                table.rows(),
                                lanes,
                                1 / observation.noise(),
                                ofOne[samples].re(),
                                ofTwo[samples].re(),
                                sample * lanes);
                    }
                    add(ofOne[samples], one, band);
                    add(ofTwo[samples], two, band);
                }
            }
        }

        private Scores cleared(Scores scores, int bands) {
            Scores sized = scores.resized(scores.laneOf().length > 0 ? bands : 0);
            Arrays.fill(sized.values(), 0);
            return sized;
        }

        private void add(FloatMatrix gains, Scores scores, int band) {
            if (scores.bands() > 0) {
                kernels.addLog2(gains, 1, scores.values(), band * lanes);
            }
        }
    }
}
