package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupsAndTimelineTest {
    @TempDir
    Path temp;

    private String scenario(String yaml) throws IOException {
        return Files.writeString(Files.createTempFile(temp, "scenario", ".yaml"), yaml)
                .toString();
    }

    private Results runAndRepeat(String yaml) throws IOException {
        Results results = Results.run(temp, scenario(yaml), "");
        String resolved = results.folder().resolve("scenario.yaml").toString();
        assertThat(Results.run(temp, resolved, "--ue-processes=2 --stream-channel")
                        .digest())
                .isEqualTo(results.digest());
        assertThat(Execution.of("check", resolved).succeeded()).startsWith(Files.readString(Path.of(resolved)));
        return results;
    }

    @Test
    void eachGroupHasItsOwnSettingsAndInheritsTheRest() throws IOException {
        Results results = runAndRepeat("""
                duration: 200ms
                ue:
                  snr: 3dB
                  groups:
                    - {count: 2, antennas: 1, channel: {model: static}}
                    - {snr: -2dB, channel: {model: static}, feedback: {codebook: uca, period: 10ms, delay: 2ms}}
                    - {speed: 100km/h, feedback: {loss: 1}}
                feedback: {delay: 9ms}
                """);
        assertThat(results.number("/ues/1/measured_snr_db")).isCloseTo(3, within(1e-4));
        assertThat(results.number("/ues/2/measured_snr_db")).isCloseTo(-2, within(1e-4));
        assertThat(results.count("/ues/3/delivered_bits")).isZero();
        assertThat(results.count("/feedback/sent")).isEqualTo(3 * 40 + 20);
        assertThat(results.reports().stream().filter(row -> row.has("arrival_subframe")))
                .isNotEmpty()
                .allSatisfy(row -> {
                    boolean own = row.integer("ue") == 2;
                    assertThat(row.integer("arrival_subframe") - row.integer("measured_subframe"))
                            .isEqualTo(own ? 2 : 9);
                    // One antenna needs no RI: 34 + 40 bits, against 1 + 60 + 40.
                    assertThat(row.integer("bits")).isEqualTo(own ? 101 : 74);
                });
    }

    @Test
    void eachChangeHoldsFromItsTimeForItsUes() throws IOException {
        Results results = runAndRepeat("""
                duration: 600ms
                warmup: 0ms
                bs: {antennas: 1}
                ue: {per_cell: 2, antennas: 1, snr: 9dB}
                channel: {model: static}
                feedback: {codebook: ideal, mode: wideband, period: 1ms, delay: 4ms}
                timeline:
                  - {at: 100ms, ues: 1, snr: 1dB}
                  - {at: 200ms, outage: 150ms}
                  - {at: 300ms, delay: 0ms}
                  - {at: 0.4s, ues: 0, bit_error_rate: 100%}
                  - {at: 500ms, loss: 1}
                """);
        assertThat(results.reports()).hasSize(2 * 599).allSatisfy(row -> {
            long at = row.integer("measured_subframe");
            boolean lost = (at >= 200 && at < 350) || at >= 500;
            // CQI 9 starts at 8.06 dB, and CQI 5 at 0.45 dB.
            assertThat(row.integer("cqi_sent")).isEqualTo(row.integer("ue") == 1 && at >= 100 ? 5 : 9);
            assertThat(row.text("fate"))
                    .isEqualTo(lost ? "lost" : row.integer("ue") == 0 && at >= 400 ? "corrupted" : "delivered");
            assertThat(row.text("arrival_subframe")).isEqualTo(lost ? "" : Long.toString(at < 300 ? at + 4 : at));
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {ue: {groups: []}}                                      | is empty
            {ue: {per_cell: 5, groups: [{count: 2}]}}               | must be the sum of the groups' counts, 2
            {ue: {snr: 3, groups: [{snr: 4}]}}                      | ue.snr: is unknown, or does not apply
            {ue: {groups: [{sped: 4}]}}                             | Did you mean 'speed'
            {ue: {groups: [{uplink: {streams: 1}}]}}                | ue.groups[0].uplink: is unknown
            {ue: {groups: [{}, {}]}, timeline: [{at: 9, codebook: uca}]} | within one group
            {uplink: {}, timeline: [{at: 9, delay: 2}]}             | cannot change in a scenario with an uplink
            {feedback: {mode: none}}                                | nothing would run
            {feedback: {loss_model: gilbert-elliott}, timeline: [{at: 9, loss: 1}]} | below burst_loss
            """)
    void whatCannotHoldIsRefused(String yaml, String words) throws IOException {
        Execution.of("check", scenario(yaml)).refused(words);
    }
}
