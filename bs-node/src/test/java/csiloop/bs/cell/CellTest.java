package csiloop.bs.cell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import csiloop.bs.RunPlan;
import csiloop.codebook.Codebook;
import csiloop.coding.Bits;
import csiloop.link.Payloads;
import csiloop.math.RandomKey;
import csiloop.report.PackedReport;
import csiloop.report.scheme.SchemePlan;
import csiloop.scenario.Scenario;
import csiloop.scenario.UeFeedback;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import csiloop.v1.Allocation;
import csiloop.v1.Outcome;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Two subbands, and reports given as bit strings. */
class CellTest {
    private final Map<Integer, List<Allocation>> sent = new HashMap<>();
    private Cell cell;
    private Codebook codebook;
    private int subframe;

    private void start(String... keys) {
        RunPlan plan = RunPlan.of(Settings.empty()
                .with(List.of("ue.per_cell=3", "carrier.subbands=2", "feedback.codebook=lte-8tx"))
                .with(List.of(keys)));
        Scenario scenario = plan.scenario();
        List<SchemePlan> members =
                scenario.feedback().stream().map(UeFeedback::plan).toList();
        cell = new Cell(0, scenario.deployment().carrier(), members, plan.cellSettings(), new RandomKey(1, 0));
        codebook = (Codebook) scenario.schemes().get(0).context().precoders();
    }

    /** Both subbands get the precoder with this index. */
    private void report(int ue, int rank, int index, int firstCqi, int secondCqi) {
        Bits.Builder bits = new Bits.Builder();
        bits.append(rank - 1, 1);
        IntStream.of(index / 16, index % 16, index % 16, firstCqi, secondCqi).forEach(value -> bits.append(value, 4));
        cell.receive(ue, 1 + ue, new PackedReport(bits.build(), new float[0]), Optional.empty());
    }

    private List<Allocation> step(Predicate<Allocation> decodes) {
        List<Outcome> outcomes = sent.getOrDefault(subframe - 8, List.of()).stream()
                .map(old -> Outcome.newBuilder()
                        .setUe(old.getUe())
                        .setDecoded(decodes.test(old))
                        .build())
                .toList();
        sent.put(subframe, cell.step(subframe, Answers.dueIn(subframe, outcomes)));
        return sent.get(subframe++);
    }

    private List<Allocation> step() {
        return step(old -> true);
    }

    private static List<Integer> subbands(Allocation allocation) {
        return allocation.getSpansList().stream()
                .map(span -> span.getFirstSample() / 3)
                .toList();
    }

    private void assertPrecoder(Allocation allocation, int rank, int index) {
        assertThat(Payloads.precoder(allocation.getSpans(0), allocation.getRank()).data)
                .containsExactly(codebook.precoder(rank, index).data, within(1e-7));
    }

    @Test
    void nobodyIsServedWithoutAReportOrAtCqiZero() {
        start();
        assertThat(step()).isEmpty();
        report(0, 1, 0, 0, 0);
        assertThat(step()).isEmpty();
        report(1, 1, 0, 0, 1);
        assertThat(step())
                .singleElement()
                .satisfies(only -> assertThat(subbands(only)).containsExactly(1));
    }

    @Test
    void aBlockFillsItsElementsAtTheReportedRankAndCqi() {
        start();
        report(0, 2, 37, 9, 9);
        Allocation allocation = step().get(0);
        // 600 subcarriers x 14 symbols x 0.6842 x 2 layers x 4 bits x 616 / 1024 = 27658.8
        assertThat(allocation.getBlocks(0).getBits()).isEqualTo(27_658);
        assertThat(allocation.getBlocks(0).getMcs()).isEqualTo(9);
        assertPrecoder(allocation, 2, 37);
    }

    @Test
    void unequalCqisAverageInBits() {
        start("link.abstraction=shannon");
        report(0, 1, 0, 1, 15);
        // sqrt((1 + 0.214) (1 + 186.2)) - 1 = 14.07, or 11.5 dB
        assertThat(step().get(0).getBlocks(0).getMcs()).isEqualTo(9);
    }

    @Test
    void aStrongSubbandCountsOnlyUpToTheModulationsCeiling() {
        start();
        report(0, 1, 0, 1, 15);
        // 16QAM carries (0.2 + 4) / 2 bits, where level 7 needs 1.8 and level 8 needs 2.2. 64QAM carries 3, short of
        // 3.2.
        assertThat(step().get(0).getBlocks(0).getMcs()).isEqualTo(7);
    }

    @Test
    void proportionalFairGivesEachUeItsBetterSubband() {
        start("scheduler.outer_loop=false");
        report(0, 1, 0, 15, 9);
        report(1, 1, 0, 2, 5);
        IntStream.range(0, 200).forEach(i -> step());
        for (int i = 0; i < 50; i++) {
            assertThat(step()).extracting(CellTest::subbands).containsExactly(List.of(0), List.of(1));
        }
    }

    /** Every block decodes, so the outer loop raises the second UE's MCS far above its CQI. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void proportionalFairSharesTimeEquallyOnFlatChannels(boolean outerLoop) {
        start("scheduler.outer_loop=" + outerLoop);
        report(0, 2, 0, 15, 15);
        report(1, 1, 0, 2, 2);
        IntStream.range(0, 500).forEach(i -> step());
        assertThat(IntStream.range(0, 1000).map(i -> step().get(0).getUe()).sum())
                .isCloseTo(500, within(10));
    }

    @Test
    void roundRobinTakesTurnsAndPassesOnWhatAUeCannotUse() {
        start("scheduler.policy=round-robin");
        IntStream.range(0, 3).forEach(ue -> report(ue, 1, 0, 1 + 7 * ue, 1 + 7 * ue));
        assertThat(IntStream.range(0, 6).map(i -> step().get(0).getUe()).toArray())
                .containsExactly(0, 1, 2, 0, 1, 2);
        report(0, 1, 0, 0, 5);
        for (int round = 0; round < 3; round++) {
            assertThat(step())
                    .extracting(Allocation::getUe, CellTest::subbands)
                    .containsExactly(tuple(0, List.of(1)), tuple(1, List.of(0)));
            assertThat(step())
                    .extracting(Allocation::getUe, CellTest::subbands)
                    .containsExactly(tuple(1, List.of(0, 1)));
            assertThat(step())
                    .extracting(Allocation::getUe, CellTest::subbands)
                    .containsExactly(tuple(2, List.of(0, 1)));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 4})
    void aFailedBlockReturnsEveryEightSubframesUpToTheLimit(int limit) {
        start("scheduler.max_retransmissions=" + limit, limit == 0 ? "seed=1" : "scheduler.cancel_cqi_drop=0");
        report(0, 1, 0, 0, 9);
        Allocation first = step().get(0);
        report(0, 1, 0, 0, 0);
        while (subframe < 60) {
            boolean due = subframe % 8 == 0 && subframe <= 8 * limit;
            Allocation.Builder again = first.toBuilder();
            again.setFeedbackSubframe(subframe + 8).getBlocksBuilder(0).setRetransmission(subframe / 8);
            assertThat(step(old -> false)).isEqualTo(due ? List.of(again.build()) : List.of());
        }
    }

    @ParameterizedTest
    @CsvSource({"1,50", "2,20"})
    void aRetransmissionKeepsItsSubbandsAndTakesNewPrecodersOfItsRank(int newRank, int expectedIndex) {
        start();
        report(0, 1, 20, 0, 9);
        IntStream.range(0, 8).forEach(i -> step());
        report(0, newRank, 50, 15, 15);
        report(1, 1, 0, 15, 15);
        List<Allocation> allocations = step(old -> false);
        assertThat(allocations).extracting(CellTest::subbands).containsExactly(List.of(1), List.of(0));
        assertPrecoder(allocations.get(0), 1, expectedIndex);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.3})
    void theOuterLoopSettlesAtItsTargetThoughTheCqiIsTooHigh(double target) {
        start("scheduler.target_bler=" + target);
        report(0, 1, 0, 12, 12);
        Predicate<Allocation> decodes = old ->
                old.getBlocks(0).getRetransmission() > 0 || old.getBlocks(0).getMcs() <= 9;
        List<Allocation> fresh = IntStream.range(0, 5000)
                .mapToObj(i -> step(decodes).get(0))
                .toList()
                .stream()
                .skip(500)
                .filter(allocation -> allocation.getBlocks(0).getRetransmission() == 0)
                .toList();
        assertThat((double) fresh.stream().filter(decodes.negate()).count() / fresh.size())
                .isCloseTo(target, within(0.01));
    }

    @Test
    void fixedBaselinesIgnoreTheReportedPmiAndCqi() {
        start("scheduler.precoder=fixed", "scheduler.fixed_pmi=5", "scheduler.cqi=4");
        report(0, 2, 99, 0, 15);
        Allocation allocation = step().get(0);
        assertThat(subbands(allocation)).containsExactly(0, 1);
        assertThat(allocation.getBlocks(0).getMcs()).isEqualTo(4);
        assertPrecoder(allocation, 2, 5);
    }

    @Test
    void randomPrecodersCoverTheCodebook() {
        start("scheduler.precoder=random");
        report(0, 1, 0, 9, 9);
        // Rank 1 has 32 beams with 4 co-phases, each under two indices.
        assertThat(IntStream.range(0, 2000)
                        .mapToObj(i -> step().get(0).getSpans(1).getPrecoderList().stream()
                                .map(x -> Math.round(1000 * x))
                                .toList())
                        .collect(Collectors.toSet()))
                .hasSize(128);
    }

    @Test
    void baselinesNeedAFiniteCodebook() {
        assertThatThrownBy(() -> start("scheduler.precoder=random", "feedback.codebook=ideal"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("finite codebook");
    }

    /** The block of subframe 0 fails. Returns whether subframe 8 has it again. */
    private boolean isRepeatedAfter(Runnable newerReports) {
        report(0, 2, 0, 10, 10);
        IntStream.range(0, 8).forEach(i -> step());
        newerReports.run();
        return step(old -> false).get(0).getBlocks(0).getRetransmission() == 1;
    }

    @ParameterizedTest
    @CsvSource({
        "seed=1,                       2, 10, 10, true",
        "seed=1,                       2,  8,  7, true",
        "seed=1,                       2,  8,  6, false",
        "seed=1,                       1, 15, 15, false",
        "scheduler.cancel_cqi_drop=2,  2,  8,  8, false",
        "scheduler.cancel_cqi_drop=0,  2,  1,  1, true",
        "scheduler.cancel_rank_drop=0, 1, 10, 10, true"
    })
    void aMuchWorseReportCancelsTheRetransmissions(String key, int rank, int firstCqi, int secondCqi, boolean again) {
        start(key);
        assertThat(isRepeatedAfter(() -> report(0, rank, 0, firstCqi, secondCqi)))
                .isEqualTo(again);
    }

    @Test
    void aCancelledBlockStaysSoWhenTheReportsRecover() {
        start();
        assertThat(isRepeatedAfter(() -> {
                    report(0, 1, 0, 10, 10);
                    report(0, 2, 0, 10, 10);
                }))
                .isFalse();
    }

    @Test
    void theDropCountsFromTheFirstTransmission() {
        start();
        assertThat(isRepeatedAfter(() -> report(0, 2, 0, 8, 8))).isTrue();
        IntStream.range(0, 7).forEach(i -> step());
        report(0, 2, 0, 7, 7);
        assertThat(step(old -> false).get(0).getBlocks(0).getRetransmission()).isZero();
    }

    @Test
    void aFixedCqiFixesTheMcs() {
        start("scheduler.cqi=4");
        report(0, 1, 0, 9, 9);
        assertThat(IntStream.range(0, 300).map(i -> step().get(0).getBlocks(0).getMcs()))
                .containsOnly(4);
    }
}
