package csiloop.lab.conform.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.lab.conform.rig.Trial;
import csiloop.link.CodewordLayers;
import csiloop.link.NrTables;
import csiloop.settings.Numerology;
import csiloop.settings.TddPattern;
import java.util.Collections;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tester's side of NR's statistical tests, against the reference channels of TS 38.101-4. */
class NrStatisticsTest {
    @ParameterizedTest
    @CsvSource({
        "52, 1, 13, 12040",
        "52, 2, 13, 24072",
        "52, 2, 20, 40976",
        "106, 1, 13, 24576",
        "106, 2, 13, 49176",
        "106, 2, 20, 83976"
    })
    void thePmiTestsSendTheStandardsBlocks(int prbs, int layers, int mcs, int bits) {
        assertThat(TransportFormat.nr(NrTables.of(1), mcs, prbs, layers).bits()).isEqualTo(bits);
    }

    @Test
    void dataFills15SlotsOf20MsInFddAnd23InTdd() {
        DataTiming fdd = DataTiming.nr(Numerology.nr(15, Optional.empty()), 8);
        DataTiming tdd = DataTiming.nr(Numerology.nr(30, Optional.of(new TddPattern("DDDDDDDSUU", 6, 4))), 9.5);
        assertThat(IntStream.range(40, 60).filter(fdd.carriesData())).hasSize(15);
        assertThat(IntStream.range(40, 80).filter(tdd.carriesData())).hasSize(23);
        assertThat(tdd.delay()).isEqualTo(19);
    }

    /** The static matrix has orthogonal columns, so each of two layers has the SNR for each pair of antennas. */
    @ParameterizedTest
    @CsvSource({"2, 10", "4, 20"})
    void theStaticShapeKeepsTwoLayersApart(int antennas, double sinr) {
        Trial trial = Trial.of("carrier.standard=nr; feedback.mode=nr; bs.antennas=2; feedback.max_rank=2;"
                + "channel.model=two-tap; channel.amplitude=0; ue.antennas=" + antennas);
        TestChannel channel = new TestChannel(trial, DataTiming.LTE, TestChannel.Shape.STATIC);
        double[] seen = channel.sinr(
                3,
                Collections.nCopies(
                        channel.whole().samples(), channel.codebook().precoder(2, 0)),
                new CodewordLayers(0, 2),
                channel.whole(),
                0.1);
        assertThat(seen).hasSize(2 * 52);
        assertThat(new double[] {seen[0], seen[1], seen[103]})
                .containsExactly(new double[] {sinr, sinr, sinr}, within(1e-3));
    }
}
