package csiloop.report.search;

import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.math.SharedScratch;
import csiloop.radio.Band;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/** Lets the UEs that a thread serves take turns with one scorer. A UE makes its whole report before the thread goes on to the next. */
final class SharedScorer implements BandScorer {
    private final SharedScratch<Integer, BandScorer> byAntennas;

    private SharedScorer(Supplier<BandScorer> scorers) {
        byAntennas = new SharedScratch<>(antennas -> scorers.get());
    }

    static Source of(Source own) {
        return madeBy(kernels -> () -> own.scorer(kernels));
    }

    /** {@code makers} is asked once for each kind of kernels, and what it gives once for each thread. */
    static Source madeBy(Function<Kernels, Supplier<BandScorer>> makers) {
        Map<Kernels, BandScorer> byKernels = new ConcurrentHashMap<>();
        return kernels -> byKernels.computeIfAbsent(kernels, unused -> new SharedScorer(makers.apply(kernels)));
    }

    @Override
    public Scores score(Observation observation, int rank, List<Band> bands) {
        return scorer(observation).score(observation, rank, bands);
    }

    @Override
    public IndexChoice best(Observation observation, int rank, List<Band> bands, int w2Values, IntPredicate allowed) {
        return scorer(observation).best(observation, rank, bands, w2Values, allowed);
    }

    private BandScorer scorer(Observation observation) {
        return byAntennas.of(observation.h().rx());
    }
}
