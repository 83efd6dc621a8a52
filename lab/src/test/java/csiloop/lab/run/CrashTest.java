package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Launched;
import csiloop.lab.testing.Results;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a folder holds after its BS was killed, or ran out of room. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs POSIX signals and limits")
@Tag("slow")
class CrashTest {
    private static final String LONG = "warmup=0ms duration=600s ";

    @TempDir
    Path temp;

    @Test
    void aKilledBsLeavesAllThatItHadCountedAndNoOldSummary() throws IOException {
        Path folder = Results.run(temp, "quickstart", "warmup=0ms duration=1ms").folder();
        String options = LONG + "--listen=127.0.0.1:0 --http=127.0.0.1:0 --capture --overwrite";
        try (Launched bs = Launched.start(temp, "bs", options, "quickstart", "--out=" + folder);
                Launched ue = Launched.start(temp, "ue", "--bs=" + bs.awaitLog("listening on ([\\d.:]+)"))) {
            URI metrics = URI.create(bs.awaitLog("(http://\\S+/metrics)"));
            Launched.awaitThat("traffic", () -> countedBits(metrics) > 0);
            // A frozen UE stalls the BS, so no later row can push the earlier ones out of a buffer.
            assertThat(Launched.succeeds(
                            List.of("sh", "-c", "kill -STOP " + ue.handle().pid())))
                    .isTrue();
            Launched.awaitThat("the tables to catch up", () -> writtenBits(folder) == countedBits(metrics));
            long countedBits = countedBits(metrics);
            bs.handle().destroyForcibly();
            assertThat(bs.awaitStatus()).isEqualTo(128 + 9);
            assertThat(writtenBits(folder)).isPositive().isLessThanOrEqualTo(countedBits);
        }
        assertThat(folder.resolve("summary.json")).doesNotExist();
        assertWhole(folder);
        assertThat(Execution.of("decode", folder.resolve("capture.pcapng")).succeeded())
                .contains("Uplink drop 0 subframe 1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--capture"})
    void aFileThatMayNotGrowEndsWithAWholeRecord(String capture) throws IOException {
        Path folder = temp.resolve("results");
        fillUp(List.of("sh", "-c", "ulimit -f 401 && exec \"$@\"", "sh"), capture, folder, "File too large");
        assertWhole(folder);
    }

    @Tag("interop")
    @ParameterizedTest
    @ValueSource(strings = {"", "--capture"})
    void soDoesEveryFileOnAFullDisk(String capture) throws IOException {
        Path disk = Files.createDirectory(temp.resolve("disk"));
        String mount = "mount -t tmpfs -o size=256k none \"$0\"";
        assumeTrue(
                Launched.succeeds(List.of("unshare", "-rm", "sh", "-c", mount, disk.toString())),
                "needs a mount namespace");
        // The disk goes with the namespace, so its files are copied out.
        String script = mount + " && \"$@\"; status=$?; cp -r \"$0\" \"$0.copy\"; exit $status";
        fillUp(List.of("unshare", "-rm", "sh", "-c", script, disk.toString()), capture, disk, "No space left");
        assertWhole(temp.resolve("disk.copy"));
    }

    private void fillUp(List<String> wrapper, String capture, Path folder, String reason) {
        try (Launched run =
                Launched.startUnder(wrapper, temp, "run", LONG + "--in-process " + capture, "--out=" + folder)) {
            Execution end = run.awaitEnd();
            assertThat(end.out() + end.err()).contains("cannot write", reason).doesNotContain("\tat ");
            assertThat(end.status()).isEqualTo(1);
        }
    }

    private static void assertWhole(Path folder) throws IOException {
        for (String table : List.of("reports.csv", "subframes.csv")) {
            String text = Files.readString(folder.resolve(table));
            assertThat(text).startsWith("drop,").endsWith("\n");
            assertThat(text.lines().map(row -> row.split(",", -1).length).distinct())
                    .hasSize(1);
        }
        if (Files.exists(folder.resolve("capture.pcapng"))) {
            ByteBuffer capture = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("capture.pcapng")));
            // A pcapng block has its length after its type, and again at its end.
            for (int at = 0; at < capture.limit(); at += capture.getInt(at + 4)) {
                int length = capture.getInt(at + 4);
                assertThat(length).isBetween(12, capture.limit() - at);
                assertThat(capture.getInt(at + length - 4)).isEqualTo(length);
            }
        } else {
            assertThat(writtenBits(folder)).isPositive();
        }
        assertThat(folder.resolve("summary.json.part")).doesNotExist();
        if (Files.exists(folder.resolve("summary.json"))) {
            assertThat(Results.read(folder).status()).isEqualTo("degraded");
        }
    }

    private static long writtenBits(Path folder) throws IOException {
        String text = Files.readString(folder.resolve("subframes.csv"));
        // The BS may be in the middle of a write.
        List<String> rows = text.substring(0, text.lastIndexOf('\n')).lines().toList();
        int column = List.of(rows.get(0).split(",", -1)).indexOf("delivered_bits");
        return rows.stream()
                .skip(1)
                .mapToLong(row -> Long.parseLong(row.split(",", -1)[column]))
                .sum();
    }

    private static long countedBits(URI metrics) throws IOException {
        try (InputStream in = metrics.toURL().openStream()) {
            return Pattern.compile("(?m)^csiloop_delivered_bits_total (\\S+)$")
                    .matcher(new String(in.readAllBytes(), StandardCharsets.UTF_8))
                    .results()
                    .mapToLong(match -> (long) Double.parseDouble(match.group(1)))
                    .sum();
        }
    }
}
