package csiloop.report;

import csiloop.codebook.Codebook;
import csiloop.codebook.QuantisedSvd;
import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.math.Subspaces;
import csiloop.radio.Band;
import csiloop.settings.Section;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Scores every precoder of one rank on a band. Higher is better. */
interface BandScorer {
    /** Fills {@code scores}, which has a place for each precoder. */
    void score(Observation observation, Band band, double[] scores);

    /** Makes one UE's scorer for a rank. */
    interface Source {
        BandScorer scorer(ReportingUe ue, Kernels kernels, int rank);
    }

    /** Reads {@code selection}, unless the codebook has a search of its own; the key is then refused as unread. */
    static Source read(Section settings, Codebook codebook) {
        if (codebook instanceof QuantisedSvd svd) {
            return (ue, kernels, rank) -> (observation, band, scores) ->
                    svd.score(Subspaces.dominant(observation.h().stacked(band), rank), scores);
        }
        SelectionRule rule = settings.choice("selection", SelectionRule.SUM_RATE);
        Map<Integer, LaneTable> tables = new ConcurrentHashMap<>();
        return (ue, kernels, rank) -> new KernelScorer(
                kernels, rule, tables.computeIfAbsent(rank, r -> LaneTable.of(codebook, r)), ue.antennas());
    }
}
