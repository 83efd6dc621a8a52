package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodebookSwitchTest {
    /** Reports are 30 ms on their way, so several are in flight at each change. */
    private static final String SCRIPTED = """
            duration: 400ms
            warmup: 0ms
            ue: {per_cell: 4}
            feedback: {delay: 30ms}
            timeline:
              - {at: 200ms, ues: 1, codebook: uca, beams: 16}
              - {at: 100ms, ues: 0-1, codebook: lte-8tx}
            """;

    private static final String CORRELATED = "duration=150ms warmup=250ms layout.drops=8 channel.tx_correlation=";

    @TempDir
    Path temp;

    private String scenario(String yaml) throws IOException {
        return Files.writeString(temp.resolve("switch.yaml"), yaml).toString();
    }

    @Test
    void eachReportIsReadWithTheCodebookThatItWasMadeWith() throws IOException {
        Results results = Results.run(temp, scenario(SCRIPTED), "");
        // RI 1 bit and CQI 40, with PMIs of 4 + 30, 4 + 40 and 10 x 4 bits.
        Map<String, Integer> bits = Map.of("uca-two-stage", 75, "lte-8tx", 85, "uca", 81);
        assertThat(results.reports()).hasSize(4 * 80);
        for (Row row : results.reports()) {
            long ue = row.integer("ue");
            long measured = row.integer("measured_subframe");
            String expected =
                    ue > 1 || measured < 100 ? "uca-two-stage" : ue == 1 && measured >= 200 ? "uca" : "lte-8tx";
            assertThat(measured % 5).isEqualTo((1 + ue) % 5);
            assertThat(row.text("codebook")).isEqualTo(expected);
            assertThat(row.integer("bits")).isEqualTo(bits.get(expected).longValue());
            if (measured < 370) {
                assertThat(row.text("fate")).isEqualTo("delivered");
                assertThat(row.text("pmi_decoded")).isEqualTo(row.text("pmi_sent"));
            }
        }
    }

    @Test
    void changesDoNotDependOnTheSplitIntoHosts() throws IOException {
        for (String scenario : List.of(scenario(SCRIPTED), "codebook-auto")) {
            String keys =
                    "warmup=0 duration=300ms layout.drops=2 feedback.delay=0 feedback.jitter=9ms feedback.bit_error_rate=1% ";
            Results whole = Results.run(temp, scenario, keys);
            assertThat(whole.reports().stream().map(row -> row.text("codebook")).distinct())
                    .hasSizeGreaterThan(1);
            String resolved = whole.folder().resolve("scenario.yaml").toString();
            assertThat(Results.run(temp, resolved, "--ue-processes=3 --stream-channel")
                            .digest())
                    .isEqualTo(whole.digest());
        }
    }

    @Test
    void dftWinsOnCorrelatedAntennasAndThePackingOnOthersWhileAutoFollowsTheBetter() {
        for (String correlation : List.of("0.9", "0")) {
            String keys = CORRELATED + correlation + " feedback.codebook=";
            double dft =
                    Results.run(temp, "codebook-auto", keys + "dft-4tx-5bit").throughputBps();
            double packing = Results.run(temp, "codebook-auto", keys + "chordal-4tx-6bit")
                    .throughputBps();
            double auto = Results.run(temp, "codebook-auto", keys + "auto").throughputBps();
            assertThat(correlation.equals("0") ? 1 - dft / packing : dft / packing - 1)
                    .isGreaterThan(0.03);
            assertThat(auto).isCloseTo(Math.max(dft, packing), withinPercentage(2));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {at: 7ms, codebook: uca}            | timeline[0].at: must be at least 8ms
            {at: 3s, codebook: uca}             | from 0ms to 2099ms
            {codebook: uca}                     | timeline[0].at: is missing
            {at: 9ms}                           | nothing changes
            {at: 9ms, codebok: uca}             | Did you mean 'codebook'
            {at: 9ms, codebook: uca, ues: 8-10} | within 0-9
            {at: 9ms, codebook: lte-4tx}        | Codebooks for 8
            {at: 9ms, codebook: lte-8tx, beams: 8} | timeline[0].beams
            {at: 9ms, codebook: uca}, {at: 9ms, codebook: ideal} | already changes
            """)
    void aChangeThatCannotBeMadeIsRefused(String entries, String words) throws IOException {
        Execution.of("check", scenario("timeline: [" + entries + "]")).refused(words);
    }
}
