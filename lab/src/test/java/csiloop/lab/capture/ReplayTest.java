package csiloop.lab.capture;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Launched;
import csiloop.lab.testing.Results;
import csiloop.v1.CsiReport;
import csiloop.v1.Envelope;
import csiloop.v1.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayTest {
    private static final String SHORT = "--capture warmup=0ms duration=40ms ue.per_cell=2 ";

    @TempDir
    Path temp;

    private static void differs(Path folder, String pattern) {
        Execution replay = Execution.of("replay", folder);
        assertThat(replay.out()).as(replay.err()).containsPattern(pattern);
        assertThat(replay.status()).isEqualTo(1);
    }

    /** Replaces the capture by the original, with the envelopes of one subframe changed. */
    private static void tamper(Path folder, List<Envelope> original, int subframe, Consumer<Envelope.Builder> change)
            throws IOException {
        List<Envelope> changed = new ArrayList<>();
        for (Envelope envelope : original) {
            Envelope.Builder builder = envelope.toBuilder();
            if (envelope.getUplink().getSubframe() + envelope.getDownlink().getSubframe() == subframe) {
                change.accept(builder);
            }
            changed.add(builder.build());
        }
        Pcap.RAW.write(folder.resolve("capture.pcapng"), Pcap.pieces(changed));
    }

    @ParameterizedTest
    @CsvSource({
        "lte-4tx, --ue-processes=2 --stream-channel layout.drops=2 feedback.loss=0.2 feedback.bit_error_rate=2%, 80",
        "uplink-mu, uplink.bits=4, 40"
    })
    void anUntouchedRunIsConfirmed(String scenario, String words, int subframes) {
        Execution replay = Execution.of(
                "replay", Results.run(temp, scenario, SHORT + words).folder());
        assertThat(replay.succeeded())
                .contains("confirmed cells 0 in all " + subframes + " subframes, and their digests");
        assertThat(replay.err()).isEmpty();
    }

    @Test
    void eachOfSeveralBsHostsHasItsOwnCapture() {
        Path folder = Results.run(
                        temp, "uca-system", SHORT + "layout.cells=7 layout.drops=1 duration=15ms --bs-processes=2")
                .folder();
        assertThat(Execution.of("replay", folder).succeeded())
                .contains(
                        "capture-bs-0.pcapng: confirmed cells 0-2 in all 15",
                        "capture-bs-1.pcapng: confirmed cells 3-6 in all 15");
    }

    @Test
    void aTamperedCaptureIsCaughtWhereItFirstShows() throws IOException {
        Path folder = Results.run(temp, "lte-4tx", SHORT + "ue.per_cell=1 feedback.delay=6ms feedback.period=5ms")
                .folder();
        List<Envelope> original = Pcap.envelopes(folder.resolve("capture.pcapng"));
        tamper(folder, original, 20, envelope -> {
            if (envelope.hasDownlink()) {
                envelope.getDownlinkBuilder()
                        .getAllocationsBuilder(0)
                        .getBlocksBuilder(0)
                        .setMcs(99);
            }
        });
        differs(folder, "drop 0, subframe 20, UE 0, field allocations\\[0].blocks\\[0].mcs: recorded 99, replayed \\d");

        tamper(folder, original, 20, envelope -> {
            if (envelope.hasDownlink()) {
                envelope.getDownlinkBuilder()
                        .getAllocationsBuilder(0)
                        .getBlocksBuilder(0)
                        .setLteMcs(0);
            }
        });
        differs(folder, "blocks\\[0].lte_mcs: recorded 0, replayed none");

        // A report of zeros has CQI 0 everywhere, and takes effect after the delay.
        tamper(folder, original, 11, envelope -> {
            if (envelope.hasUplink()) {
                CsiReport.Builder report = envelope.getUplinkBuilder().getReportsBuilder(0);
                report.setBits(ByteString.copyFrom(new byte[report.getBits().size()]));
            }
        });
        differs(folder, "drop 0, subframe 17, UE 0, field allocations");

        tamper(folder, original, 39, envelope -> {
            if (envelope.hasUplink()) {
                Outcome.Builder outcome = envelope.getUplinkBuilder().getOutcomesBuilder(0);
                outcome.setDecoded(!outcome.getDecoded());
            }
        });
        differs(folder, "the digest of cell 0");

        tamper(folder, original, 20, envelope -> {
            if (envelope.hasUplink()) {
                envelope.getUplinkBuilder().clearOutcomes();
            }
        });
        differs(folder, "protocol-error: no outcome .* in subframe 20");
    }

    @Test
    void aTamperedScenarioIsCaught() throws IOException {
        Path folder = Results.run(temp, "lte-4tx", SHORT + "feedback.delay=6ms feedback.period=5ms")
                .folder();
        Path file = folder.resolve("scenario.yaml");
        String yaml = Files.readString(file);
        // UE 0 first measures subframe 1.
        Files.writeString(file, yaml.replace("delay: 6ms", "delay: 2ms"));
        differs(folder, "the configuration, field schemes\\[0].prediction.horizon_subframes: recorded 8, replayed 4");
        Files.writeString(file, yaml.replaceFirst("  loss: 0\\b", "  loss: 1"));
        differs(folder, "drop 0, subframe 7, UE 0, field allocations\\[0]: recorded one, replayed none");
        Files.writeString(file, yaml.replace("period: 5ms", "period: 10ms"));
        differs(folder, "the configuration, field schemes\\[0].period_subframes: recorded 5, replayed 10");
        Files.writeString(file, yaml.replace("per_cell: 2", "per_cell: 3"));
        differs(folder, "the capture has 2 UEs .* the scenario 3");
        Execution.of("replay", temp).refused("--capture");
    }

    @Test
    void theCaptureOfAKilledRunIsConfirmedAsFarAsItGoes() {
        Path folder = temp.resolve("killed");
        Path capture = folder.resolve("capture.pcapng");
        try (Launched run = Launched.start(
                temp, "run", "--in-process --capture duration=1000s ue.per_cell=1", "--out=" + folder, "lte-4tx")) {
            Launched.awaitThat("some subframes", () -> Files.exists(capture) && Files.size(capture) > 100_000);
            assertThat(run.handle().isAlive()).isTrue();
        }
        assertThat(Execution.of("replay", folder).succeeded()).containsPattern("the first \\d{2,} of \\d+ subframes");
    }
}
