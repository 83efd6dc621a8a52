package csiloop.report.search;

import csiloop.codebook.Codebook;
import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.scenario.BundledScenarios;
import csiloop.scenario.Scenario;
import csiloop.settings.Settings;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.NullMarked;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The best Type I precoders at ranks 1 to 4 for a UE of {@code nr-fdd}, which has 32 ports and 52 PRBs. */
@NullMarked
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@OperationsPerInvocation(TypeOneBenchmark.UES)
@Warmup(iterations = 4, time = 2)
@Measurement(iterations = 3, time = 2)
@Fork(
        value = 1,
        jvmArgs = {"--add-modules=jdk.incubator.vector", "-XX:+UseSerialGC"})
public class TypeOneBenchmark {
    static final int UES = 10;

    private static final List<Integer> RANKS = List.of(1, 2, 3, 4);

    private final Kernels kernels = Kernels.fastest();
    private final Scenario scenario =
            Scenario.read(BundledScenarios.load("nr-fdd").read());
    private final Codebook codebook =
            (Codebook) scenario.schemes().get(0).context().precoders();
    private final List<Band> bands = scenario.deployment().carrier().grid().subbands();
    private final List<Observation> observations = IntStream.range(0, UES)
            .mapToObj(ue -> scenario.deployment().air(ue, 0, kernels).observe(0))
            .toList();
    private final BandScorer full =
            BandScorer.of(codebook, SelectionRule.SUM_RATE).scorer(kernels);
    private final BandScorer beams =
            BandScorer.read(Settings.empty().read(), codebook, RANKS).scorer(kernels);

    @Benchmark
    public int full() {
        return search(full);
    }

    @Benchmark
    public int beams() {
        return search(beams);
    }

    /** The UEs take turns, so that the scorer cannot answer from memory. */
    private int search(BandScorer scorer) {
        int sum = 0;
        for (Observation observation : observations) {
            for (int rank : RANKS) {
                sum += scorer.best(observation, rank, bands, IndexChoice.w2Values(codebook, rank), index -> true)
                        .w1();
            }
        }
        return sum;
    }
}
