package csiloop.bs.cell;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.bs.RunPlan;
import csiloop.coding.Bits;
import csiloop.math.RandomKey;
import csiloop.report.PackedReport;
import csiloop.scenario.Scenario;
import csiloop.settings.Settings;
import csiloop.v1.Allocation;
import csiloop.v1.Outcome;
import csiloop.v1.TransportBlock;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** One UE in mode 1-2 on four subbands of 15 PRBs in all, with reports given as bit strings. */
class TwoCodewordsTest {
    private final Cell cell = start();

    private static Cell start() {
        RunPlan plan = RunPlan.of(Settings.empty()
                .with(List.of(
                        "ue.per_cell=1",
                        "ue.antennas=4",
                        "bs.antennas=4",
                        "carrier.bandwidth=3MHz",
                        "feedback.mode=pusch-1-2",
                        "feedback.max_rank=4",
                        "scheduler.outer_loop=false",
                        "scheduler.cancel_rank_drop=0")));
        Scenario scenario = plan.scenario();
        return new Cell(
                0,
                scenario.deployment().carrier(),
                List.of(scenario.feedback().get(0).plan()),
                plan.cellSettings(),
                new RandomKey(1, 0));
    }

    private void report(String riAndCqi) {
        cell.receive(
                0,
                1,
                new PackedReport(Bits.parse(riAndCqi.replace(" ", "") + "0".repeat(16)), new float[0]),
                Optional.empty());
    }

    private Allocation step(int subframe, boolean... decoded) {
        List<Outcome> outcomes = IntStream.range(0, decoded.length)
                .mapToObj(block -> Outcome.newBuilder()
                        .setBlock(block)
                        .setDecoded(decoded[block])
                        .build())
                .toList();
        return cell.step(subframe, Answers.dueIn(subframe, outcomes)).get(0);
    }

    /** First layer, layers, MCS and retransmission of each block. */
    private static List<String> blocks(Allocation allocation) {
        return allocation.getBlocksList().stream()
                .map(b -> b.getFirstLayer() + " " + b.getLayers() + " " + b.getMcs() + " " + b.getRetransmission())
                .toList();
    }

    @Test
    void eachHasItsOwnLayersMcsAndSize() {
        report("10 1001 0100");
        Allocation sent = step(0);
        assertThat(blocks(sent)).containsExactly("0 1 9 0", "1 2 4 0");
        // 180 subcarriers x 14 symbols x 0.6842, times 4 x 616 / 1024, and times 2 layers x 2 x 308 / 1024, leave
        // room for 4148 and 2074 bits. Below those lie TBS index 13 on 15 PRBs, and TBS index 3 on twice 15.
        assertThat(sent.getBlocksList()).extracting(TransportBlock::getLteMcs).containsExactly(14, 3);
        assertThat(sent.getBlocksList()).extracting(TransportBlock::getBits).containsExactly(3880, 1736);
    }

    @Test
    void aNewBlockTakesTheLayersOfOneThatDecoded() {
        report("10 1001 0100");
        step(0);
        report("10 1011 0110");
        assertThat(blocks(step(8, true, false))).containsExactly("0 1 11 0", "1 2 4 1");
        assertThat(blocks(step(16, false, false))).containsExactly("0 1 11 1", "1 2 4 2");
        assertThat(blocks(step(24, false, true))).containsExactly("0 1 11 2", "1 2 6 0");
    }

    @Test
    void afterAChangeOfRankTheFailedBlockIsRepeatedAlone() {
        report("10 1001 0100");
        step(0);
        report("00 1011");
        Allocation again = step(8, true, false);
        assertThat(again.getRank()).isEqualTo(3);
        assertThat(blocks(again)).containsExactly("1 2 4 1");
        assertThat(again.getBlocks(0).getLteMcs()).isEqualTo(3);
        assertThat(blocks(step(16, true))).containsExactly("0 1 11 0");
    }
}
