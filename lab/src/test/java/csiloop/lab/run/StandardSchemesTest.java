package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Results;
import csiloop.lab.testing.Row;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The standards' codebooks, subset restriction and labelling, over sockets. */
class StandardSchemesTest {
    private static final String SHORT = "duration=100ms warmup=20ms ue.per_cell=4 ";

    @TempDir
    Path temp;

    private static List<Integer> values(List<Row> reports, String column) {
        return reports.stream()
                .filter(row -> row.has(column))
                .flatMap(row -> Arrays.stream(row.text(column).split(" ", -1)))
                .map(Integer::valueOf)
                .toList();
    }

    private static List<Row> withFate(Results results, String fate) {
        return results.reports().stream()
                .filter(row -> row.text("fate").equals(fate))
                .toList();
    }

    /** The bits are those of rank 1 in ten subbands: RI, W1, PMIs and 40 for the CQIs. */
    @ParameterizedTest
    @CsvSource({
        "dft, dft-4tx-5bit, 91",
        "lte-2tx, lte-2tx, 61",
        "lte-4tx, lte-4tx, 82",
        "lte-8tx, lte-8tx, 85",
        "nr-type1, nr-type1, 67"
    })
    void eachBundledScenarioRuns(String scenario, String codebook, int bits) {
        Results results = Results.run(temp, scenario, SHORT + "ue.snr=-5dB");
        assertThat(results.throughputBps()).isPositive();
        assertThat(results.reports().stream()
                        .filter(row -> row.text("rank_sent").equals("1")))
                .isNotEmpty()
                .allMatch(row -> row.text("codebook").equals(codebook) && row.integer("bits") == bits);
    }

    @Test
    void theLargestNrTableReachesTheUes() {
        Results results = Results.run(
                temp,
                "nr-type1",
                "duration=20ms warmup=0ms ue.per_cell=1 bs.antennas=32 feedback.n1=4 feedback.codebook_mode=2");
        assertThat(results.throughputBps()).isPositive();
    }

    @Test
    void noForbiddenPrecoderIsSentOrAccepted() {
        Results results = Results.run(
                temp,
                "lte-4tx",
                SHORT
                        + "feedback.max_rank=1 feedback.restriction.rank=1 feedback.restriction.pmi=[0,3,5] feedback.bit_error_rate=2% feedback.error_fields=pmi");
        assertThat(values(results.reports(), "pmi_sent")).containsOnly(0, 3, 5);
        assertThat(results.reports()).allMatch(row -> row.integer("bits") == 80);
        assertThat(values(withFate(results, "rejected"), "pmi_decoded")).contains(1);
        assertThat(results.reports().stream().filter(row -> row.has("rank_decoded")))
                .isNotEmpty()
                .allSatisfy(
                        row -> assertThat(values(List.of(row), "pmi_decoded")).isSubsetOf(0, 3, 5));
    }

    @Test
    void labelsMatterOnlyWhenBitsFlip() {
        Results natural = Results.run(temp, "dft", SHORT);
        Results random = Results.run(temp, "dft", SHORT + "feedback.labelling=random");
        assertThat(values(random.reports(), "pmi_decoded")).isEqualTo(values(natural.reports(), "pmi_decoded"));
        assertThat(random.throughputBps()).isEqualTo(natural.throughputBps());

        // One flip in a Gray label inverts that bit of the index and all below it.
        Results gray = Results.run(
                temp, "dft", SHORT + "feedback.labelling=gray feedback.bit_error_rate=2% feedback.error_fields=pmi");
        List<Row> hit = gray.reports().stream()
                .filter(row -> row.has("pmi_decoded") && row.integer("bits_flipped") == 1)
                .toList();
        List<Integer> sent = values(hit, "pmi_sent");
        List<Integer> decoded = values(hit, "pmi_decoded");
        assertThat(IntStream.range(0, sent.size()).map(i -> sent.get(i) ^ decoded.get(i)))
                .containsOnly(0, 1, 3, 7, 15, 31);
    }
}
