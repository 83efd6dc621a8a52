package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.Row;
import csiloop.lab.testing.Vectors;
import csiloop.link.LteMcs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PuschModesTest {
    private static final String SHORT = "duration=200ms warmup=20ms ue.per_cell=3 ";

    @TempDir
    Path temp;

    /** On a channel that stands still, a CQI of the right layers and precoders fails at most one block in ten. */
    @ParameterizedTest
    @CsvSource({"1-2, 8", "3-0, 4", "3-1, 2", "3-2, 4"})
    void reportsComeOnRequestAndPredictTheirBlocks(String mode, int ports) {
        Results results = Results.run(
                temp,
                "lte-pusch",
                SHORT + "ue.speed=0 ue.snr=20dB feedback.mode=pusch-" + mode + " bs.antennas=" + ports);
        assertThat(results.reports())
                .hasSize(3 * 200 / 5)
                .allMatch(row -> row.integer("measured_subframe") % 5 == 1 + row.integer("ue"));
        assertThat(results.number("/feedback/age_ms/min")).isEqualTo(8);
        assertThat(results.number("/downlink/first_tx_bler")).isLessThan(0.13);
        Map<String, Long> blocks = results.subframes().stream()
                .filter(row -> row.integer("rank") == 2)
                .collect(Collectors.groupingBy(
                        row -> row.text("subframe") + " " + row.text("ue"), Collectors.counting()));
        assertThat(blocks.values()).containsOnly(mode.equals("3-0") ? 1L : 2L);
    }

    /** At 10 MHz a sample is 2 PRBs. Up to rank 2, a codeword has one layer. */
    @ParameterizedTest
    @CsvSource({"lte-pusch, pusch-3-1", "lte-pucch, pucch-1-1"})
    void blocksAreThoseOfTheTablesInTheCsvAndTheCapture(String scenario, String mode) {
        Results results = Results.run(temp, scenario, SHORT + "--capture duration=60ms feedback.mode=" + mode);
        String decoded = Execution.of("decode", results.folder().resolve("capture.pcapng"))
                .succeeded();
        assertThat(results.subframes()).isNotEmpty().allSatisfy(row -> {
            int mcs = (int) row.integer("lte_mcs");
            assertThat(row.integer("bits")).isEqualTo(LteMcs.blockBits(mcs, 2 * (int) row.integer("samples"), 1));
            assertThat(decoded)
                    .contains("mcs " + row.text("mcs") + ", lte_mcs " + mcs + ", " + row.text("bits") + " bits");
        });
    }

    /** On EVA the antennas are weakly correlated, so no one precoder suits the whole band. */
    @Test
    void aPmiForEachSubbandPaysWhereTheBestPrecoderChangesAcrossTheBand() {
        String words =
                "channel.model=eva ue.per_cell=1 layout.drops=4 duration=60ms warmup=10ms scheduler.outer_loop=false feedback.mode=";
        assertThat(Results.run(temp, "lte-pusch", words + "pusch-3-2").throughputBps())
                .isGreaterThan(1.05
                        * Results.run(temp, "lte-pusch", words + "pusch-3-1").throughputBps());
    }

    @Test
    void aStreamedChannelAndTheResolvedScenarioGiveTheSameRun() {
        Results local = Results.run(
                temp,
                "lte-pusch",
                SHORT
                        + "carrier.bandwidth=5MHz ue.antennas=4 feedback.max_rank=4 ue.speed=60 feedback.coding=lte feedback.bit_error_rate=10%");
        Results streamed = Results.run(
                temp, local.folder().resolve("scenario.yaml").toString(), "--stream-channel --ue-processes=2");
        assertThat(local.count("/downlink/retransmissions")).isPositive();
        assertThat(streamed.digest()).isEqualTo(local.digest());
    }

    @Test
    void oneGroupWithAnLteModeGivesAllTheGrid() throws IOException {
        Path file = Files.writeString(
                temp.resolve("groups.yaml"), "ue: {groups: [{count: 1}, {count: 1, feedback: {mode: pusch-3-0}}]}");
        Results results = Results.run(temp, file.toString(), "duration=20ms warmup=0ms");
        List<Row> reports = results.reports();
        assertThat(reports).allMatch(row -> row.text("cqi_sent").split(" ", -1).length == 9 + row.integer("ue"));
        assertThat(reports.stream()
                        .filter(row -> row.has("arrival_subframe"))
                        .map(row -> row.integer("arrival_subframe") - row.integer("measured_subframe")))
                .containsOnly(6L, 8L);
        assertThat(results.subframes()).isNotEmpty().allMatch(row -> row.has("lte_mcs") == (row.integer("ue") == 1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            feedback.codebook=dft-4tx-4bit      | takes only lte-4tx
            bs.antennas=16                      | none has 16 ports
            carrier.subbands=10                 | LTE's own subbands
            carrier.bandwidth=1.4MHz            | no aperiodic reports
            feedback.delay=3ms                  | from 4ms
            feedback.delay=0ms                  | the time that the report mode gives a UE
            timeline=[{at: 20ms, delay: 3ms}]   | from 4ms
            scheduler.mode=mu                   | subband or wideband
            """)
    void refusesWhatLteDoesNotHave(String key, String message) {
        Execution.of("check", "lte-pusch", "--set=" + key).refused(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"lte_pusch_mode30", "lte_pusch_mode31"})
    void evalAnswersTheVectors(String kind) throws IOException {
        Vectors.read(kind + ".json").assertAnswered(temp, kind, "bits");
    }
}
