package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.lab.testing.Results;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Through the sockets, on {@code nr-fdd}. */
@Tag("slow")
class TypeTwoRunTest {
    @TempDir
    Path temp;

    private Results paired(String keys) {
        return Results.run(temp, "nr-fdd", "scheduler.mode=mu warmup=60ms duration=60ms " + keys);
    }

    @Test
    void finerReportsLetMoreUesShareASubband() {
        List<Results> runs = Stream.of("nr-type1", "nr-etype2", "ideal")
                .map(codebook -> paired("feedback.max_rank=2 feedback.codebook=" + codebook))
                .toList();
        double[] bps = runs.stream()
                .mapToDouble(run -> run.number("/downlink/throughput_bps"))
                .toArray();
        assertThat(bps[1]).isStrictlyBetween(1.1 * bps[0], bps[2]);
        assertThat(runs)
                .allSatisfy(
                        run -> assertThat(run.number("/downlink/first_tx_bler")).isLessThan(0.2));
        assertThat(runs.get(2).number("/feedback/layer_sgcs/1/sent/p5")).isGreaterThan(0.999);
    }

    @Test
    void aSmallReportWinsOnAPoorUplink() {
        for (int snrDb : new int[] {-1, 10}) {
            double[] bps = IntStream.of(1, 6)
                    .mapToDouble(combination -> paired(
                                    "feedback.codebook=nr-etype2 feedback.max_rank=1 feedback.coding=nr feedback.link_symbols=288 feedback.link_snr="
                                            + snrDb + " feedback.param_combination=" + combination)
                            .number("/downlink/throughput_bps"))
                    .toArray();
            assertThat(bps[1] > bps[0]).as("at %d dB", snrDb).isEqualTo(snrDb == 10);
        }
    }

    /** The reference has 279 bits and an SGCS of 0.869, and 0.745 with the 167 bits of groups 0 and 1. */
    @ParameterizedTest
    @CsvSource({"none, 279, 0.869", "167, 167, 0.745"})
    void combinationSixHasTheFiguresOfTheReference(String room, double bits, double sgcs) {
        Results run = Results.run(
                temp,
                "nr-fdd",
                "warmup=0ms duration=6ms layout.drops=20 feedback.codebook=nr-etype2 feedback.max_rank=1 feedback.max_part2_bits="
                        + room);
        assertThat(run.number("/feedback/part2_bits_per_report")).isEqualTo(bits);
        assertThat(run.number("/feedback/level2_omitted")).isEqualTo(bits == 279 ? 0 : run.number("/feedback/sent"));
        assertThat(run.number("/feedback/level1_omitted")).isZero();
        assertThat(run.number("/feedback/layer_sgcs/0/sent/mean")).isCloseTo(sgcs, within(0.02));
    }
}
