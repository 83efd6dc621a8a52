package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Launched;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.Row;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** How real processes start, find each other and end. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "sends POSIX signals")
class ProcessesTest {
    private static final String LONG = "warmup=0ms duration=600s ";

    @TempDir
    Path temp;

    private Path folder() {
        return temp.resolve("results");
    }

    /** Returns once the run has recorded some blocks. */
    private List<ProcessHandle> awaitRunning(Launched run) {
        Launched.awaitThat(
                "rows",
                () -> !run.handle().isAlive()
                        || folder().resolve("subframes.csv").toFile().length() > 1000);
        assertThat(run.children()).as(run.err()).hasSize(2).allMatch(Launched::running);
        return run.children();
    }

    private Results assertReadable(String status) {
        Results results = Results.read(folder());
        assertThat(results.status()).isEqualTo(status);
        assertThat(results.count("/subframes")).isBetween(1L, 599_999L);
        assertThat(Row.sum(results.subframes(), "delivered_bits"))
                .isPositive()
                .isEqualTo(results.count("/downlink/delivered_bits"));
        assertThat(results.reports()).hasSize((int) results.count("/feedback/sent"));
        return results;
    }

    private static ProcessHandle ueProcess(List<ProcessHandle> children) {
        // The BS starts first, and the system may cut a long command line short.
        return Collections.max(
                children,
                Comparator.comparing(child -> child.info().startInstant().orElseThrow()));
    }

    @Test
    @Tag("slow")
    void aRunServesMetricsUntilCtrlCWhichLeavesResultsAndNoProcess() throws Exception {
        try (Launched run = Launched.start(temp, "run", LONG + "--http=127.0.0.1:0", "--out=" + folder())) {
            List<ProcessHandle> children = awaitRunning(run);
            HttpResponse<String> metrics = HttpClient.newHttpClient()
                    .send(
                            HttpRequest.newBuilder(URI.create(run.awaitLog("(http://\\S+/metrics)")))
                                    .build(),
                            HttpResponse.BodyHandlers.ofString());
            assertThat(metrics.statusCode()).isEqualTo(200);
            assertThat(metrics.body()).contains("# TYPE csiloop_reports_sent_total counter");
            Matcher bits =
                    Pattern.compile("(?m)^csiloop_delivered_bits_total (\\S+)$").matcher(metrics.body());
            assertThat(bits.find()).as(metrics.body()).isTrue();

            run.interrupt();
            assertThat(run.awaitStatus()).isEqualTo(130);
            assertThat(children).noneMatch(Launched::running);
            assertThat(run.out()).containsOnlyOnce("interrupted").contains("was told to stop");
            assertThat(run.err()).hasLineCount(2).contains("watch and steer");
            assertThat(Double.parseDouble(bits.group(1)))
                    .isPositive()
                    .isLessThanOrEqualTo(assertReadable("interrupted").number("/downlink/delivered_bits"));
        }
    }

    @Test
    @Tag("slow")
    void theChildrenOfAKilledLauncherEndByThemselves() {
        try (Launched run = Launched.start(temp, "run", LONG, "--out=" + folder())) {
            List<ProcessHandle> children = awaitRunning(run);
            run.handle().destroyForcibly();
            Launched.awaitThat("no child", () -> children.stream().noneMatch(Launched::running));
            assertReadable("interrupted");
        }
    }

    @Test
    @Tag("slow")
    void aKilledUeProcessDegradesTheRun() {
        try (Launched run = Launched.start(temp, "run", LONG, "--out=" + folder())) {
            List<ProcessHandle> children = awaitRunning(run);
            ueProcess(children).destroyForcibly();
            assertThat(run.awaitStatus()).isEqualTo(1);
            assertThat(children).noneMatch(Launched::running);
            assertThat(run.out()).contains("degraded");
            assertThat(assertReadable("degraded").summary().required("reason").asText())
                    .contains("UEs 0-9");
        }
    }

    @Test
    @Tag("slow")
    void uesMayStartFirstAndAreRefusedIfAbsentOrTaken() throws IOException {
        String address;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            address = "127.0.0.1:" + free.getLocalPort();
        }
        String words = "warmup=20ms duration=50ms";
        try (Launched early = Launched.start(temp, "ue", "--ues=3-9 --wait=60s --bs=" + address)) {
            assertThat(early.awaitLog("no BS at (\\S+)")).isEqualTo(address);
            try (Launched bs =
                    Launched.start(temp, "bs", words + " --listen=" + address, "quickstart", "--out=" + folder())) {
                assertThat(bs.awaitLog("attached the host of UEs (\\S+)")).isEqualTo("3-9");
                Execution.of("ue", "--bs", address, "--ues", "10").refused("UEs 0-9", "free are 0-2");
                Execution.of("ue", "--bs", address, "--ues", "2-3").refused("free are 0-2");
                Execution.of("ue", "--bs", address, "--stream-channel").succeeded();
                assertThat(bs.awaitStatus()).as(bs.err()).isZero();
                assertThat(early.awaitStatus()).as(early.err()).isZero();
            }
        }
        assertThat(Results.read(folder()).digest())
                .isEqualTo(Results.run(temp, "quickstart", words).digest());
    }

    @Test
    void theLauncherPassesOnWhatItsBsRefuses() throws IOException {
        Path out = Files.createFile(temp.resolve("file")).resolve("results");
        try (Launched run = Launched.start(temp, "run", "", "--out=" + out)) {
            run.awaitEnd().refused("cannot write results to " + out, "--out");
            assertThat(run.err()).hasLineCount(1);
        }
    }
}
