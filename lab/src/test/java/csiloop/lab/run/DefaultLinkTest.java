package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.Row;
import csiloop.scenario.BundledScenarios;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** With its default settings, the cell behaves as a deployed one would. */
class DefaultLinkTest {
    private static final String TWO_TAP = "channel.model=two-tap feedback.mode=pucch-1-0 feedback.codebook=lte-4tx"
            + " bs.antennas=4 ue.per_cell=1 ue.snr=10dB duration=500ms ";

    @TempDir
    Path temp;

    private Results run(String words) {
        return Results.run(temp, "quickstart", words);
    }

    @Test
    void movingUesFailAboutOneNewBlockInTen() {
        assertThat(run("ue.speed=30km/h duration=500ms").number("/downlink/first_tx_bler"))
                .isBetween(0.06, 0.15);
    }

    @Test
    void theOuterLoopFollowsAFallFromSaturation() {
        String fall = "ue.snr=30dB feedback.max_rank=1 duration=500ms timeline=[{\"at\":500ms,\"snr\":0dB}] ";
        List<Row> with = run(fall + "scheduler.outer_loop=true").subframes();
        List<Row> without = run(fall + "scheduler.outer_loop=false").subframes();
        for (int from : new int[] {500, 550}) {
            assertThat(bitsIn50Ms(with, from)).isGreaterThanOrEqualTo(0.8 * bitsIn50Ms(without, from));
        }
    }

    private static double bitsIn50Ms(List<Row> blocks, int from) {
        return (double) Row.sum(
                blocks.stream()
                        .filter(row -> row.integer("subframe") / 50 == from / 50)
                        .toList(),
                "delivered_bits");
    }

    @Test
    void harqWastesLittleOnBlocksThatAWrongRiMadeHopeless() {
        String errors = "ue.snr=10dB feedback.bit_error_rate=1% feedback.error_fields=ri ";
        assertThat(run(errors + "scheduler.max_retransmissions=0").throughputBps())
                .isLessThan(1.03 * run(errors).throughputBps());
    }

    /** The row of TS 36.101 annex A.4 for 5600 resource elements, the most that the default overhead leaves room for. */
    @ParameterizedTest
    @CsvSource({"6, 7", "7, 10", "10, 17"})
    void anLteBlockHasItsCqisModulation(int cqi, int mcs) {
        assertThat(run(TWO_TAP + "duration=20ms scheduler.cqi=" + cqi).subframes())
                .isNotEmpty()
                .allMatch(row -> row.integer("lte_mcs") == mcs);
    }

    /** Half of the samples lie in nulls, so QPSK cannot carry what CQI 7 promises. Its block has 7992 bits. */
    @Test
    void aWidebandCqiOverNullsDeliversWhatItPromises() {
        assertThat(run(TWO_TAP).throughputBps()).isGreaterThan(0.9 * 7992e3);
    }

    @Test
    void theQuickstartIsNotSaturated() {
        assertThat(run("duration=200ms").count("/feedback/median_cqi")).isBetween(7L, 12L);
    }

    static List<String> downlinkScenarios() {
        return BundledScenarios.names().stream()
                .filter(name -> !name.startsWith("uplink") && !name.equals("live"))
                // The calibration sends no reports.
                .filter(name -> !name.equals("uma-calibration"))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("downlinkScenarios")
    @Tag("slow")
    void noBundledScenarioIsSaturated(String name) {
        assertThat(Results.run(temp, name, "layout.drops=1 duration=30ms").count("/feedback/median_cqi"))
                .isBetween(5L, 12L);
    }

    @Test
    void aUeThatNothingReachesIsNamedWithItsSnr() {
        String printed = Execution.of(
                        "run",
                        "--in-process",
                        "--out=" + temp.resolve("out"),
                        "--set=duration=50ms",
                        "--set=channel.model=static",
                        "--set=ue.per_cell=null",
                        "--set=ue.groups=[{count: 2}, {snr: -35dB}]")
                .succeeded();
        assertThat(printed.lines()).contains("Unserved   nothing reached UE 2 (SNR -35.0 dB)");
    }

    /** At rest a report never ages, so the delay can only hold up the first. */
    @Test
    void theSilenceBeforeTheFirstReportIsNotMeasured() {
        String atRest = "ue.per_cell=2 ue.speed=0 duration=100ms scheduler.outer_loop=false feedback.delay=";
        assertThat(run(atRest + "200ms").throughputBps())
                .isCloseTo(run(atRest + "6ms").throughputBps(), withinPercentage(5));
    }
}
