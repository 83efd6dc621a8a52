package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Certificates;
import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.ServedBs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccessTest {
    private static final String TOKEN = "a token of the lab";

    @TempDir
    Path temp;

    @Test
    void onlyTheRightTokenAttachesAndItIsRecordedNowhere() throws IOException {
        Path plain = Files.writeString(temp.resolve("plain"), TOKEN);
        Path saved = Files.writeString(temp.resolve("saved"), TOKEN + "\r\n", StandardCharsets.UTF_16);
        Path wrong = Files.writeString(temp.resolve("wrong"), "another");
        try (ServedBs bs = ServedBs.start(temp, "duration=50ms --capture --token-file=" + plain)) {
            Execution.of("ue", "--bs=" + bs.address()).refused("asks for a token");
            Execution.of("ue", "--bs=" + bs.address(), "--token-file=" + wrong).refused("missing or wrong");
            Execution.of("ue", "--bs=" + bs.address(), "--token-file=" + saved).succeeded();
            assertThat(bs.awaitResults().status()).isEqualTo("complete");
            assertThat(bs.process().err() + bs.process().out())
                    .contains("unauthorized")
                    .doesNotContain(TOKEN);
            try (Stream<Path> files = Files.list(bs.out())) {
                assertThat(files)
                        .hasSizeGreaterThan(4)
                        .allSatisfy(file -> assertThat(file)
                                .content(StandardCharsets.ISO_8859_1)
                                .doesNotContain(TOKEN));
            }
            assertThat(Execution.of("replay", bs.out()).succeeded()).contains("all 150 subframes");
        }
    }

    /** Each is refused before anything is bound. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "bs quickstart --listen=0.0.0.0:0",
                "bs quickstart --listen=127.0.0.1:0 --http=0.0.0.0:0",
                "bs --test-control --listen=0.0.0.0:0",
                "ue --bs=127.0.0.1:0 --http=0.0.0.0:0",
                "conform --listen=0.0.0.0:0"
            })
    void listeningBeyondLoopbackNeedsATokenOrConsent(String line) {
        Execution.of((Object[]) line.split(" ", -1)).refused("--insecure");
    }

    @Test
    @Tag("slow")
    void tlsCarriesARunAndChecksTheCertificate() throws Exception {
        Path own = Certificates.selfSigned(temp, "own");
        Path other = Certificates.selfSigned(temp, "other");
        String words = "clock=realtime rehearsal=0s max_missed=100% duration=50ms --capture --tls-cert=" + own
                + " --tls-key=" + own;
        try (ServedBs bs = ServedBs.start(temp, words)) {
            Execution.of("ue", "--bs=" + bs.address(), "--tls-ca=" + other).refused("TLS failed");
            Execution.of("ue", "--bs=" + bs.address().replace("127.0.0.1", "localhost"), "--tls-ca=" + own)
                    .refused("TLS failed");
            assertThat(Execution.of("ue", "--bs=" + bs.address(), "--wait=0").err())
                    .contains("--tls-ca");
            Execution.of("ue", "--bs=" + bs.address(), "--tls-ca=" + own).succeeded();
            assertThat(bs.awaitResults().count("/timing/hosts/0/bare_round_trip_us/count"))
                    .isPositive();
            assertThat(Execution.of("decode", bs.out().resolve("capture.pcapng"))
                            .succeeded())
                    .contains("codebook lte-4tx");
        }
        Execution.of("bs", "quickstart", "--tls-cert=" + own).refused("--tls-key");
        Execution.of("ue", "--tls-ca=" + Files.writeString(temp.resolve("text"), "no PEM"))
                .refused("for TLS");
    }

    /** Each process has a network namespace of its own, within a user namespace, so no packet leaves them. */
    @Test
    @Tag("interop")
    void hostsInSeparateNamespacesGiveTheLoopbackDigest() throws Exception {
        String script = """
                set -eu
                run() { "$JAVA" -XX:TieredStopAtLevel=1 -cp "$CLASSES" csiloop.lab.Csiloop "$@"; }
                if [ "${1:-}" = ue ]; then
                  until ip link show "far$2" >/dev/null 2>&1; do sleep 0.05; done
                  ip address add "10.0.$2.2/24" dev "far$2"; ip link set "far$2" up
                  run ue --bs "10.0.$2.1:47200" --ues "$3" $4; exit
                fi
                for host in "1 0-4 --wait=60s" "2 5-9 --stream-channel"; do
                  set -- $host
                  unshare --net sh "$0" ue "$@" &
                  until [ "$(readlink /proc/$!/ns/net)" != "$(readlink /proc/self/ns/net)" ]; do sleep 0.05; done
                  ip link add "near$1" type veth peer name "far$1" netns $!
                  ip address add "10.0.$1.1/24" dev "near$1"; ip link set "near$1" up
                done
                run bs quickstart --set duration=300ms --listen 0.0.0.0:47200 --out "$OUT"
                wait
                """;
        Path log = temp.resolve("log");
        ProcessBuilder builder = new ProcessBuilder(
                        "unshare",
                        "--map-root-user",
                        "--net",
                        "sh",
                        Files.writeString(temp.resolve("lab.sh"), script).toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment()
                .putAll(Map.of(
                        "CSILOOP_TOKEN", TOKEN,
                        "JAVA",
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                        "CLASSES", System.getProperty("java.class.path"),
                        "OUT", temp.resolve("out").toString()));
        Process lab = builder.start();
        try {
            assertThat(lab.waitFor(120, TimeUnit.SECONDS) && lab.exitValue() == 0)
                    .as(Files.readString(log))
                    .isTrue();
        } finally {
            lab.descendants().forEach(ProcessHandle::destroyForcibly);
            lab.destroyForcibly();
        }
        assertThat(log).content().contains("UEs 0-4 at 10.0.1.2:", "UEs 5-9 at 10.0.2.2:");
        assertThat(Results.read(temp.resolve("out")).digest())
                .isEqualTo(Results.run(temp, "quickstart", "duration=300ms").digest());
    }
}
