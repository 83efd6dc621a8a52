package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Interposer;
import csiloop.lab.testing.Launched;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.ServedBs;
import csiloop.v1.Envelope;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LiveControlTest {
    @TempDir
    Path temp;

    /** Holds the UEs' answer to one subframe until it is released. */
    private static UnaryOperator<Envelope> holding(int subframe, CompletableFuture<Void> release) {
        return message -> {
            if (message.getUplink().getSubframe() == subframe) {
                release.join();
            }
            return message;
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " --stream-channel"})
    @Tag("slow")
    void changesHoldAndTheirRecordRepeatsTheRun(String option) throws IOException {
        CompletableFuture<Void> release = new CompletableFuture<>();
        Path groups = Files.writeString(temp.resolve("groups.yaml"), """
                duration: 300ms
                ue: {groups: [{count: 2}, {count: 2, feedback: {codebook: lte-8tx}}]}
                timeline: [{at: 250ms, ues: 0, snr: 20dB}]
                """);
        Path out = temp.resolve("out");
        try (Launched process = Launched.start(
                        temp,
                        "bs",
                        "--listen=127.0.0.1:0 --http=127.0.0.1:0 --silence-timeout=600s",
                        groups.toString(),
                        "--out=" + out);
                ServedBs bs = new ServedBs(
                        process,
                        out,
                        process.awaitLog("listening on (\\S+),"),
                        process.awaitLog("(http://[^/]+)/metrics"));
                Interposer path = new Interposer(bs.address(), Duration.ZERO, holding(120, release))) {
            CompletableFuture<Execution> ue = ServedBs.playing("--bs=" + path.address() + option);
            // At a delay of 6 ms, the BS sends up to subframe 125 before it needs that answer.
            Launched.awaitThat("the hold", () -> bs.state().path("subframe").asInt() == 126);
            assertThat(bs.request("/control", "{\"delay\": \"2ms\", \"loss\": 0.2}")
                            .body())
                    .contains("134");
            assertThat(bs.request("/control", "{\"ues\": \"0-1\", \"snr\": \"-3dB\", \"bit_error_rate\": \"1%\"}")
                            .statusCode())
                    .isEqualTo(200);
            assertThat(bs.request("/control", "{\"ues\": 1, \"codebook\": \"uca\"}")
                            .statusCode())
                    .isEqualTo(200);
            release.complete(null);
            ue.join().succeeded();
            Results live = bs.awaitResults();
            assertThat(live.count("/feedback/lost")).isPositive();
            assertThat(live.number("/feedback/age_ms/min")).isEqualTo(2);
            assertThat(live.number("/ues/1/measured_snr_db")).isLessThan(live.number("/ues/2/measured_snr_db") - 3);
            assertThat(Files.readString(out.resolve("scenario.yaml"))).contains("at: 136ms", "codebook: uca\n");
            assertThat(Results.run(temp, out.resolve("scenario.yaml").toString(), "")
                            .digest())
                    .isEqualTo(live.digest());
        } finally {
            release.complete(null);
        }
    }

    @Test
    @Tag("slow")
    void aChangeInRealTimeShowsInTheStateAndReachesALaterHost() throws IOException {
        try (ServedBs bs = ServedBs.start(temp, "clock=realtime rehearsal=0s duration=600s time_scale=0.5");
                Launched first = Launched.start(temp, "ue", "--bs=" + bs.address())) {
            bs.awaitProgress(10);
            assertThat(bs.request("/control", "{\"codebook\": \"uca\", \"delay\": \"30ms\"}")
                            .statusCode())
                    .isEqualTo(200);
            Launched.awaitThat(
                    "the change",
                    () -> bs.state().at("/ues/3/codebook").asText().equals("uca"));
            assertThat(bs.state().at("/ues/0/delay_ms").asInt()).isEqualTo(30);
            first.signal("KILL");
            bs.awaitAttached(0, false);
            try (Launched second = Launched.start(temp, "ue", "--bs=" + bs.address())) {
                bs.awaitAttached(0, true);
                bs.awaitProgress(500);
                Results run = bs.interrupt();
                assertThat(run.count("/feedback/corrupted") + run.count("/feedback/rejected"))
                        .isZero();
                assertThat(second.err()).doesNotContain("protocol-error");
            }
        }
    }

    @Test
    void badRequestsAreRefusedAndChangeNothing() throws IOException {
        Path token = Files.writeString(temp.resolve("token"), "open-sesame\n");
        try (ServedBs bs = ServedBs.start(temp, "--token-file=" + token)) {
            String before = Files.readString(bs.out().resolve("scenario.yaml"));
            String change = "{\"delay\": \"9ms\"}";
            assertThat(bs.request("/state", "").statusCode()).isEqualTo(401);
            assertThat(bs.request("/control", change, "Authorization", "Bearer wrong")
                            .statusCode())
                    .isEqualTo(401);
            assertThat(bs.request(
                                    "/control",
                                    change,
                                    "Authorization",
                                    "Bearer open-sesame",
                                    "Origin",
                                    "http://example.org")
                            .statusCode())
                    .isEqualTo(403);
            assertThat(bs.request("/control", "", "Authorization", "Bearer open-sesame")
                            .statusCode())
                    .isEqualTo(405);
            Map.of(
                            "delay=9ms", "no JSON",
                            "{\"delay\": \"0ms\"}", "at least 1ms",
                            "{\"loss\": 2}", "\"loss: ",
                            "{\"seed\": 2}", "cannot be changed",
                            "{\"codebook\": \"mine.csv\"}", "no file",
                            "{\"ues\": 9, \"snr\": \"0dB\"}", "ues")
                    .forEach((body, words) -> {
                        var reply = bs.request("/control", body, "Authorization", "Bearer open-sesame");
                        assertThat(reply.body()).contains(words);
                        assertThat(reply.statusCode()).isEqualTo(400);
                    });
            assertThat(bs.out().resolve("scenario.yaml")).hasContent(before);
            assertThat(bs.request("/state", "", "Authorization", "Bearer open-sesame")
                            .body())
                    .contains("\"waiting\"");
        }
    }

    @Test
    void withoutATokenANameThatPointsHereIsRefused() throws IOException {
        try (ServedBs bs = ServedBs.start(temp, "");
                Socket socket = new Socket(
                        InetAddress.getLoopbackAddress(), URI.create(bs.http()).getPort())) {
            socket.getOutputStream()
                    .write("GET /state HTTP/1.0\r\nHost: example.org\r\nOrigin: http://example.org\r\n\r\n"
                            .getBytes(StandardCharsets.UTF_8));
            assertThat(new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                    .startsWith("HTTP/1.1 403");
        }
    }
}
