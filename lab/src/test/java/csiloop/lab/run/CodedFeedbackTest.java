package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.Vectors;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CodedFeedbackTest {
    private static final String SHORT = "duration=500ms ";

    @TempDir
    Path temp;

    private static long spoiled(Results results) {
        return results.count("/feedback/corrupted") + results.count("/feedback/rejected");
    }

    @Test
    void codingRemovesNineTenthsOfTheDamageAtTwoPercent() {
        Results plain = Results.run(temp, "quickstart", SHORT + "feedback.bit_error_rate=2%");
        Results coded = Results.run(temp, "quickstart", SHORT + "feedback.bit_error_rate=2% feedback.coding=lte");
        assertThat(spoiled(coded)).isLessThan(spoiled(plain) / 10);
        assertThat(plain.count("/feedback/corrected")).isZero();
        // 12 bits of RI and round((74 + 8) / 0.333), of which all are right with the chance 0.98^258 = 0.5%.
        assertThat(coded.number("/feedback/bits_per_report")).isEqualTo(258);
        assertThat(coded.number("/feedback/corrected"))
                .isBetween(0.98 * coded.count("/feedback/delivered"), coded.number("/feedback/delivered"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "quickstart feedback.codebook=lte-8tx ue.antennas=8 feedback.max_rank=8 ue.snr=25dB feedback.w1_period=10ms",
                "quickstart feedback.mode=wideband scheduler.mode=mu feedback.codebook=ideal",
                "codebook-auto feedback.period=2ms",
                "uplink-mu uplink.bits=4"
            })
    void withoutErrorsCodingChangesNothingThatIsDelivered(String words) {
        String[] parts = words.split(" ", 2);
        Results plain = Results.run(temp, parts[0], "duration=100ms " + parts[1]);
        Results coded = Results.run(temp, parts[0], "duration=100ms feedback.coding=lte --stream-channel " + parts[1]);
        assertThat(coded.summary().get("ues")).isEqualTo(plain.summary().get("ues"));
        assertThat(coded.digest()).isNotEqualTo(plain.digest());
    }

    @Test
    void aCrcDetectsWhatTheCodeCannotCorrect() {
        Results results = Results.run(temp, "quickstart", SHORT + "feedback.bit_error_rate=25% feedback.coding=lte");
        assertThat(results.count("/feedback/rejected")).isGreaterThan(800);
        assertThat(results.count("/feedback/corrupted"))
                .as("a few in 256 of those, and wrong ranks")
                .isLessThan(40);
        Results uplink =
                Results.run(temp, "uplink-mu", "duration=100ms feedback.bit_error_rate=30% feedback.coding=lte");
        assertThat(uplink.count("/uplink/codewords/rejected"))
                .isGreaterThan(10 * uplink.count("/uplink/codewords/corrupted"));
    }

    /** At 4 dB, Q(sqrt snr) = 0.0565; under Rayleigh fading it is (1 - sqrt(snr / (2 + snr))) / 2 = 0.1269. */
    @ParameterizedTest
    @CsvSource({"awgn, 0.0565, 0.004", "rayleigh, 0.1269, 0.012"})
    void aLinkSnrGivesTheErrorRateOfQpsk(String fading, double rate, double tolerance) {
        Results results =
                Results.run(temp, "quickstart", SHORT + "feedback.link_snr=4dB feedback.link_fading=" + fading);
        assertThat(results.number("/feedback/bits_flipped") / results.number("/feedback/bits_received"))
                .isCloseTo(rate, within(tolerance));
    }

    /** At 0 dB, 15.87% of the bits are wrong. */
    @Test
    void softValuesBeatHardOnesAtTheSameErrorRate() {
        Results soft = Results.run(temp, "quickstart", SHORT + "feedback.coding=lte feedback.link_snr=0dB");
        Results hard = Results.run(temp, "quickstart", SHORT + "feedback.coding=lte feedback.bit_error_rate=0.1587");
        assertThat(spoiled(soft)).isLessThan(spoiled(hard) / 3);
    }

    @Test
    void errorsCannotBeAimedAtCodedFields() {
        Execution.of("check", "quickstart", "--set=feedback.coding=lte", "--set=feedback.error_fields=ri")
                .refused("needs coding: none");
    }

    @ParameterizedTest
    @CsvSource({
        "lte_rm20, output",
        "lte_rm32, output",
        "lte_crc8, crc",
        "lte_tbcc, d0 d1 d2",
        "lte_conv_rate_matching, output",
        "lte_pusch_cqi_long, output"
    })
    void evalAnswersTheVectors(String kind, String answers) throws IOException {
        Vectors.read(kind + ".json").assertAnswered(temp, kind, answers.split(" ", -1));
    }
}
