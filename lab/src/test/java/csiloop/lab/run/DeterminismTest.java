package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.lab.testing.Launched;
import csiloop.lab.testing.Results;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A scenario and its seed decide the results. How the run is spread and computed does not. */
class DeterminismTest {
    private static final String SHORT = "warmup=20ms duration=60ms ";
    private static final String HARMED = "layout.drops=2 ue.speed=30km/h ue.estimation_error=-5dB feedback.jitter=7ms "
            + "feedback.loss=10% feedback.bit_error_rate=2% scheduler.outer_loop=true ";

    @TempDir
    Path temp;

    @ParameterizedTest
    @ValueSource(
            strings = {"", HARMED, HARMED + "feedback.delay=0ms", "feedback.codebook=ideal channel.model=rayleigh"})
    void oneDigestHoweverTheRunIsLaidOut(String settings) {
        Results plain = Results.run(temp, "quickstart", SHORT + settings);
        assertThat(plain.summary().required("kernels").asText()).isEqualTo("vector");
        assertThat(plain.throughputBps()).isPositive();
        for (String layout : List.of(
                "--ue-processes=2",
                "--ue-processes=5",
                "--stream-channel",
                "--scalar-kernels",
                "--ue-processes=3 --stream-channel --scalar-kernels")) {
            Results other = Results.run(temp, "quickstart", SHORT + settings + " " + layout);
            assertThat(other.summary().required("kernels").asText())
                    .isEqualTo(layout.contains("scalar") ? "scalar" : "vector");
            assertSame(layout, other, plain);
        }
        assertSame(
                "resolved",
                Results.run(temp, plain.folder().resolve("scenario.yaml").toString(), ""),
                plain);
        Results reseeded = Results.run(temp, "quickstart", SHORT + settings + " seed=2");
        assertThat(reseeded.digest()).isNotEqualTo(plain.digest());
        assertThat(reseeded.throughputBps()).isNotEqualTo(plain.throughputBps());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "bs.antennas=32",
                "bs.antennas=8 feedback.coding=nr feedback.bit_error_rate=11% feedback.jitter=3ms"
            })
    void oneDigestOnAnNrCarrier(String settings) {
        String words = "warmup=15ms duration=25ms ue.per_cell=3 ue.speed=30km/h " + settings;
        Results plain = Results.run(temp, "nr-tdd", words);
        assertThat(plain.count("/downlink/retransmissions")).isPositive();
        assertThat(plain.count("/feedback/bits_flipped") > 0).isEqualTo(settings.contains("coding"));
        for (String layout : List.of("--ue-processes=3", "--ue-processes=2 --stream-channel", "--scalar-kernels")) {
            assertSame(layout, Results.run(temp, "nr-tdd", words + " " + layout), plain);
        }
    }

    @Test
    @Tag("slow")
    void childProcessesGiveTheResultsOfThreads() {
        Path folder = temp.resolve("with space");
        try (Launched run = Launched.start(temp, "run", SHORT + HARMED + "--ue-processes=2", "--out=" + folder)) {
            assertThat(run.awaitStatus()).as(run.err()).isZero();
            Results results = Results.read(folder);
            assertThat(run.err()).isEmpty();
            assertThat(run.out()).contains(folder.toString());
            assertThat(results.status()).isEqualTo("complete");
            JsonNode processes = results.summary().required("processes");
            assertThat(processes.findValuesAsText("role")).containsExactly("bs", "ue", "ue");
            assertThat(processes.findValues("pid").stream().map(JsonNode::asLong))
                    .doesNotHaveDuplicates()
                    .doesNotContain(run.handle().pid())
                    .allMatch(pid -> ProcessHandle.of(pid).isEmpty());
            assertSame("processes", results, Results.run(temp, "quickstart", SHORT + HARMED));
        }
    }

    private static void assertSame(String how, Results actual, Results expected) {
        assertThat(actual.digest()).as(how).isEqualTo(expected.digest());
        for (String part : List.of("downlink", "feedback", "ues")) {
            assertThat(actual.summary().required(part))
                    .as(how)
                    .isEqualTo(expected.summary().required(part));
        }
        for (String file : List.of("scenario.yaml", "reports.csv", "subframes.csv")) {
            assertThat(actual.folder().resolve(file))
                    .as(how)
                    .hasSameBinaryContentAs(expected.folder().resolve(file));
        }
    }
}
