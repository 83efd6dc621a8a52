package csiloop.report.search;

import csiloop.codebook.Codebook;
import csiloop.codebook.HouseholderCodebook;
import csiloop.codebook.NrType1;
import csiloop.codebook.QuantisedSvd;
import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.math.Subspaces;
import csiloop.radio.Band;
import csiloop.settings.Section;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The search of a codebook. */
public interface BandScorer {
    String SEARCH = "search";

    /** The result is valid until the thread's next call for this rank or another observation, for whichever UE. */
    Scores score(Observation observation, int rank, List<Band> bands);

    /** The best of the allowed precoders: one W1, and under it a W2 for each band. */
    default IndexChoice best(Observation observation, int rank, List<Band> bands, int w2Values, IntPredicate allowed) {
        return score(observation, rank, bands).best(w2Values, allowed);
    }

    /** Makes the scorers of one scheme, which share its tables. */
    interface Source {
        BandScorer scorer(Kernels kernels);
    }

    /** Reads {@code selection}, unless the codebook has a search of its own; the key is then refused as unread. */
    static Source read(Section settings, Codebook codebook) {
        return codebook instanceof QuantisedSvd svd
                ? kernels -> (observation, rank, bands) -> scoreVectors(kernels, svd, observation, rank, bands)
                : of(codebook, settings.choice("selection", SelectionRule.SUM_RATE));
    }

    /** The same for a mode that needs only the {@link #best} at these ranks. It reads {@code search} where there is a choice. */
    static Source read(Section settings, Codebook codebook, List<Integer> ranks) {
        Source full = read(settings, codebook);
        boolean hasChoice = codebook instanceof NrType1
                && codebook.ports() >= BeamSearch.MIN_PORTS
                && settings.choice("selection", SelectionRule.SUM_RATE) == SelectionRule.SUM_RATE;
        return hasChoice
                        && settings.choice(SEARCH, "beams", List.of("beams", "full"))
                                .equals("beams")
                ? BeamSearch.source(codebook, ranks, full)
                : full;
    }

    /** The fastest search of all precoders, for each rank. */
    static Source of(Codebook codebook, SelectionRule rule) {
        Map<Integer, LaneTable> tables = new ConcurrentHashMap<>();
        Map<Integer, RateTable> rateTables = new ConcurrentHashMap<>();
        IntFunction<LaneTable> table = rank -> tables.computeIfAbsent(rank, r -> LaneTable.of(codebook, r));
        boolean fused = rule == SelectionRule.SUM_RATE && !(codebook instanceof HouseholderCodebook);
        return SharedScorer.of(kernels -> {
            Map<Integer, KernelScorer> general = new HashMap<>();
            RateScorer rates =
                    new RateScorer(kernels, rank -> rateTables.computeIfAbsent(rank, r -> RateTable.of(codebook, r)));
            return (observation, rank, bands) -> {
                if (fused && rank <= 2) {
                    return rates.score(observation, rank, bands);
                }
                KernelScorer known = general.get(rank);
                if (known == null) {
                    known = new KernelScorer(
                            kernels, rule, table.apply(rank), observation.h().rx());
                    general.put(rank, known);
                }
                return known.score(observation, bands);
            };
        });
    }

    private static Scores scoreVectors(
            Kernels kernels, QuantisedSvd svd, Observation observation, int rank, List<Band> bands) {
        double[] inBand = new double[svd.size(rank)];
        Scores scores = Scores.empty(
                        kernels,
                        inBand.length,
                        IntStream.range(0, inBand.length).toArray())
                .resized(bands.size());
        for (int band = 0; band < bands.size(); band++) {
            svd.score(Subspaces.dominant(observation.h().stacked(bands.get(band)), rank), inBand);
            for (int index = 0; index < inBand.length; index++) {
                scores.values()[band * scores.lanes() + index] = (float) inBand[index];
            }
        }
        return scores;
    }
}
