package csiloop.report.type2;

import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.report.ModeKind;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.report.basic.PmiFormat;
import csiloop.scenario.BundledScenarios;
import csiloop.scenario.Scenario;
import csiloop.settings.Settings;
import csiloop.v1.NrReport;
import java.util.List;
import java.util.OptionalInt;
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

/** One report of {@code nr-fdd} with enhanced Type II: 32 ports, 13 subbands, combination 6, and ranks 1 and 2. */
@NullMarked
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@OperationsPerInvocation(TypeTwoBenchmark.UES)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(
        value = 1,
        jvmArgs = {"--add-modules=jdk.incubator.vector", "-XX:+UseSerialGC"})
public class TypeTwoBenchmark {
    static final int UES = 10;

    private final Kernels kernels = Kernels.fastest();
    private final Scenario scenario = Scenario.read(BundledScenarios.load("nr-fdd")
            .with(List.of("feedback.codebook=nr-etype2", "feedback.max_rank=2"))
            .read());
    private final ModeKind.Context context = scenario.schemes().get(0).context();
    private final List<Observation> observations = IntStream.range(0, UES)
            .mapToObj(ue -> scenario.deployment().air(ue, 0, kernels).observe(0))
            .toList();
    private final ReportMode.Reporter reporter =
            scenario.schemes().get(0).mode().reporter(new ReportingUe(0, 4, 0), kernels);
    private final TypeTwoKind.Enhanced codebook = (TypeTwoKind.Enhanced) context.precoders();
    private final EnhancedFormat format = (EnhancedFormat) codebook.format(
            Settings.empty().read(),
            context,
            NrReport.newBuilder().setSubbandPmi(true).build());
    private final PmiFormat.Selector fast = format.selector(new ReportingUe(0, 4, 0), kernels);
    private final PmiFormat.Selector slow = new CombiningSearch<>(
            format, Targets.reference(codebook.beams(), context.grid().subbands(), 2), kernels);

    /** With the choice of rank and CQI, and the packing. */
    @Benchmark
    public int report() {
        return observations.stream()
                .mapToInt(observation ->
                        reporter.report(observation).pack().bits().length())
                .sum();
    }

    @Benchmark
    public int search() {
        return search(fast);
    }

    /** The same search, with the eigenvectors and beam powers in double precision on EJML's matrices. */
    @Benchmark
    public int reference() {
        return search(slow);
    }

    private int search(PmiFormat.Selector selector) {
        int sum = 0;
        for (Observation observation : observations) {
            for (int rank : context.ranks()) {
                sum += selector.select(observation, rank, OptionalInt.empty())
                        .precoders()
                        .size();
            }
        }
        return sum;
    }
}
