package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.lab.testing.Results;
import csiloop.lab.testing.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole runs on an NR carrier, against figures that follow from the standard. */
class NrCarrierTest {
    /** One UE with 52 PRBs at 15 kHz, which always takes MCS 28 on one layer. */
    private static final String CLEAR = """
            warmup: 40ms
            duration: 60ms
            carrier: {standard: nr, bandwidth: 10MHz, subcarrier_spacing: 15kHz}
            bs: {antennas: 2}
            ue: {per_cell: 1, antennas: 2, snr: 40dB}
            channel: {model: static}
            feedback: {mode: nr, max_rank: 1}
            """;
    /** It has 51 PRBs, and needs a pattern. */
    private static final String TDD = "carrier.bandwidth=20MHz carrier.subcarrier_spacing=30kHz carrier.tdd=";

    /*
     * MCS 28 carries 6 x 948 / 1024 = 5.5547 bits in a resource element. By TS 38.214 5.1.3.2, with C code blocks:
     *
     * PRBs  symbols  DM-RS  elements  information  rounded     C  size
     * 52    12       2      6240      34661        34 x 1024   5  40 x 871 - 24 = 34816
     * 51    12       2      6120      33995        33 x 1024   5  40 x 846 - 24 = 33816
     * 51    8        2      3672      20397        40 x 512    3  24 x 855 - 24 = 20496
     * 51    4        1      1836      10198        40 x 256    2  16 x 642 - 24 = 10248
     */
    private static final int FDD_BITS = 34816;
    private static final int TDD_BITS = 33816;
    private static final int TEN_SYMBOL_SLOT_BITS = 20496;
    private static final int SIX_SYMBOL_SLOT_BITS = 10248;

    @TempDir
    Path temp;

    private Results run(String words) throws IOException {
        return Results.run(
                temp, Files.writeString(temp.resolve("clear.yaml"), CLEAR).toString(), words);
    }

    private static List<Row> blocks(Results results) {
        return results.subframes().stream().filter(row -> row.has("bits")).toList();
    }

    private static char letter(String pattern, long slot) {
        return pattern.charAt((int) (slot % pattern.length()));
    }

    private static long nextUplink(String pattern, long from) {
        return from
                + (pattern + pattern).substring((int) (from % pattern.length())).indexOf('U');
    }

    @Test
    void fddSendsTheLargestBlockInEverySlot() throws IOException {
        assertThat(run("").throughputBps()).isCloseTo(FDD_BITS / 1e-3, within(1.0));
    }

    @Test
    void tddSendsItInEveryDownlinkSlotAndASmallerOneInTheSpecialSlot() throws IOException {
        assertThat(run(TDD + "DDDSU").throughputBps())
                .isCloseTo((3 * TDD_BITS + TEN_SYMBOL_SLOT_BITS) / 2.5e-3, within(1.0));
        assertThat(run(TDD + "DDDDDDDSUU carrier.special_slot=[6,4,4]").throughputBps())
                .isCloseTo((7 * TDD_BITS + SIX_SYMBOL_SLOT_BITS) / 5e-3, within(1.0));
    }

    /** The last column is the jitter. A period of 3.5 ms moves the requests through all slots of the pattern. */
    @ParameterizedTest
    @CsvSource({
        "DDDSU, feedback.delay=4ms, 8, 0",
        "DDDSUDDSUU, feedback.delay=5ms feedback.jitter=3ms, 10, 6",
        "DDDSU, feedback.reporting=aperiodic feedback.period=3.5ms feedback.delay=3ms, 6, 0"
    })
    void blocksAndReportsKeepToTheirSlots(String pattern, String words, int delay, int jitter) throws IOException {
        Results results = run(TDD + pattern + " ue.per_cell=3 ue.snr=5dB channel.model=tdl-a ue.speed=60km/h " + words);
        assertThat(results.count("/downlink/retransmissions")).isPositive();
        assertThat(blocks(results).stream().map(row -> letter(pattern, row.integer("subframe"))))
                .containsOnly('D', 'S');
        assertThat(results.reports().stream().filter(row -> row.has("arrival_subframe")))
                .hasSizeGreaterThan(20)
                .allSatisfy(row -> {
                    long measured = row.integer("measured_subframe");
                    assertThat(letter(pattern, measured)).isNotEqualTo('U');
                    assertThat(letter(pattern, row.integer("arrival_subframe"))).isEqualTo('U');
                    assertThat(row.integer("arrival_subframe"))
                            .isBetween(
                                    nextUplink(pattern, measured + delay),
                                    nextUplink(pattern, measured + delay + jitter));
                });
    }

    @Test
    void anAperiodicReportFollowsEachRequestAfterItsDelay() throws IOException {
        List<Row> reports = run("feedback.reporting=aperiodic feedback.period=7ms feedback.delay=3ms")
                .reports();
        assertThat(reports).hasSizeBetween(60 / 7, 60 / 7 + 1);
        for (int i = 0; i + 1 < reports.size(); i++) {
            long measured = reports.get(i).integer("measured_subframe");
            assertThat(reports.get(i).integer("arrival_subframe")).isEqualTo(measured + 3);
            assertThat(reports.get(i + 1).integer("measured_subframe")).isEqualTo(measured + 7);
        }
    }

    /** A process is busy from its block to the ACK, which is K1 + 1 slots. */
    @ParameterizedTest
    @CsvSource({"2, 4", "4, 3", "4, 5", "8, 14"})
    void inFddEachProcessCarriesOneBlockInARoundTrip(int processes, int k1) throws IOException {
        assertThat(run("scheduler.harq_processes=" + processes + " scheduler.k1=" + k1)
                        .throughputBps())
                .isCloseTo(FDD_BITS / 1e-3 * processes / (k1 + 1), within(1.0));
    }

    /**
     * With K1 = 2, the blocks of the D slots are answered in the next U slot, and that of S in the one after. So two processes
     * serve two D slots. The fourth process serves every other S, and a fifth would serve the rest.
     */
    @ParameterizedTest
    @CsvSource({"2, 4, 0", "4, 6, 1", "6, 6, 2"})
    void inTddAProcessWaitsForAnUplinkSlot(int processes, int whole, int special) throws IOException {
        assertThat(run(TDD + "DDDSU scheduler.harq_processes=" + processes).throughputBps())
                .isCloseTo((whole * TDD_BITS + special * TEN_SYMBOL_SLOT_BITS) / 5e-3, within(1.0));
    }

    /** MCS 28 needs 19 dB. The static channel adds 3 dB to these 14.5, and a second transmission 3 more. */
    @ParameterizedTest
    @ValueSource(ints = {2, 4, 9})
    void aFailedBlockReturnsInTheSlotAfterItsNack(int k1) throws IOException {
        Results results = run("ue.snr=14.5dB scheduler.cqi=15 scheduler.harq_processes=2 scheduler.k1=" + k1);
        Map<Long, Long> sent = blocks(results).stream()
                .collect(Collectors.toMap(row -> row.integer("subframe"), row -> row.integer("retransmission")));
        assertThat(results.number("/downlink/first_tx_bler")).isOne();
        assertThat(IntStream.range(40, 100 - k1 - 1).filter(slot -> sent.getOrDefault((long) slot, -1L) == 0))
                .isNotEmpty()
                .allSatisfy(slot -> assertThat(sent).containsEntry(slot + k1 + 1L, 1L));
        // Two processes each deliver one block in two round trips.
        assertThat(results.throughputBps()).isCloseTo(FDD_BITS / 1e-3 / (k1 + 1), within(1.0));
    }

    @Test
    void aLostPartLosesItsReportAndEachOutcomeIsCounted() throws IOException {
        Results results =
                run("duration=1s feedback.coding=nr feedback.bit_error_rate=15% bs.antennas=4 channel.model=tdl-a");
        List<Row> rejected = results.reports().stream()
                .filter(row -> row.text("fate").equals("rejected"))
                .toList();
        assertThat(results.count("/feedback/part1_lost")).isPositive();
        assertThat(results.count("/feedback/part2_lost")).isPositive();
        assertThat(rejected)
                .hasSize((int) (results.count("/feedback/part1_lost") + results.count("/feedback/part2_lost")))
                .noneMatch(row -> row.has("first_use_subframe") || row.has("pmi_decoded"));
        // The table shows the CQIs of a part 1 that arrived.
        assertThat(rejected.stream().filter(row -> !row.has("cqi_decoded")))
                .hasSize((int) results.count("/feedback/part1_lost"));
        assertThat(results.count("/feedback/corrected")).isPositive();
    }
}
