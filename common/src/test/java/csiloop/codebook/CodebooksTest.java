package csiloop.codebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import csiloop.math.Logs;
import csiloop.settings.InputException;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodebooksTest {
    private static PrecoderSet read(String yaml, CodebookKind.Antennas antennas) {
        Section feedback = Settings.ofText(yaml, "lab.yaml").read();
        PrecoderSet precoders = Codebooks.read(feedback, "codebook", "uca", antennas);
        feedback.finish();
        return precoders;
    }

    private static Codebook read(String yaml) {
        return (Codebook) read(yaml, CodebookKind.Antennas.of(8));
    }

    @ParameterizedTest
    @CsvSource({"uca, 60", "uca-two-stage, 34", "lte-8tx, 44"})
    void tenSubbandsCostThePapersBits(String name, int bits) {
        assertThat(read("codebook: " + name).fields(1).stream()
                        .mapToInt(field -> Logs.bitsFor(field.values()) * (field.wideband() ? 1 : 10))
                        .sum())
                .isEqualTo(bits);
    }

    @Test
    void theRadiusIsTheArraysUnlessGiven() {
        // Beam 0 points at element 0, whose phase is then -2 pi R.
        CodebookKind.Antennas quarter = new CodebookKind.Antennas(4, 0.25);
        assertThat(((Codebook) read("beams: 5", quarter)).precoder(1, 0).getImag(0, 0))
                .isCloseTo(-0.5, within(1e-12));
        assertThat(((Codebook) read("radius: 0.75", quarter)).precoder(1, 0).getImag(0, 0))
                .isCloseTo(0.5, within(1e-12));
    }

    @Test
    void clustersOverlapByHalfAndWrapAround() {
        Codebook beams = read("beams: 15");
        Codebook clusters = read("{codebook: uca-two-stage, beams: 15, cluster_beams: 6}");
        assertThat(clusters.fields(2)).isEqualTo(IndexField.twoStage(5, 6));
        assertThat(clusters.precoder(2, 6 + 1).data).isEqualTo(beams.precoder(2, 4).data);
        assertThat(clusters.precoder(2, 4 * 6 + 5).data).isEqualTo(beams.precoder(2, 2).data);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "codebook: lte-8tx|4|lab.yaml:1: codebook: 'lte-8tx' exists for 8 ports, not 4. Codebooks for 4: ideal, uca,",
                "codebook: uca|1|exists for 2, 4, 8, ..., 64 ports, not 1. Codebooks for 1: ideal",
                "codebook: ideal|999|exists for 1 to 64 ports, not 999. No codebook has that many",
                "codebook: lte8tx|8|Did you mean 'lte-8tx'",
                "beams: 4097|8|from 1 to 4096",
                "radius: 0|8|radius: '0' is not a number from 0.01",
                "cluster_beams: 8|8|cluster_beams: is unknown",
                "{codebook: lte-8tx, beams: 8}|8|beams: is unknown",
                "{codebook: uca-two-stage, cluster_beams: 7}|8|7 is odd",
                "{codebook: uca-two-stage, cluster_beams: 6}|8|circle. Allowed with 64 beams: 2, 4, 8, 16, 32, 64",
                "{codebook: uca-two-stage, beams: 4}|8|cluster_beams: 8 is more than the number of beams",
                "{codebook: uca-two-stage, beams: 1}|8|beams: must be at least 2"
            })
    void refuses(String yaml, int ports, String message) {
        assertThatThrownBy(() -> read(yaml, CodebookKind.Antennas.of(ports)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aNamedCodebookHasEightPortsByDefaultAndNoStrayKeys() {
        assertThat(Codebooks.named("UCA_two_stage", OptionalInt.empty(), Settings.empty())
                        .ports())
                .isEqualTo(8);
        assertThatThrownBy(() -> Codebooks.named(
                        "ideal", OptionalInt.empty(), Settings.empty().with("beams=4")))
                .hasMessageStartingWith("--set beams=4: beams: is unknown")
                .hasMessageEndingWith("Nothing is allowed here");
    }

    @Test
    void onlyLongRunsOfPortCountsAreShortened() {
        assertThat(Codebooks.describePorts(List.of(4, 8, 12, 16, 24, 32))).isEqualTo("4, 8, 12, 16, 24, 32");
        assertThat(Codebooks.describePorts(List.of(1, 2, 3, 4, 5, 8))).isEqualTo("1 to 5, 8");
    }
}
