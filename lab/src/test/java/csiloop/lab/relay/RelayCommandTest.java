package csiloop.lab.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import csiloop.bs.RunPlan;
import csiloop.bs.host.BsHost;
import csiloop.bs.results.ResultFolder;
import csiloop.lab.testing.Certificates;
import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Launched;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.Row;
import csiloop.lab.testing.ServedBs;
import csiloop.math.Kernels;
import csiloop.node.Json;
import csiloop.scenario.BundledScenarios;
import csiloop.settings.Settings;
import csiloop.v1.Configuration;
import csiloop.v1.Hello;
import csiloop.wire.Access;
import csiloop.wire.Addresses;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RelayCommandTest {
    private static final String SMALL = ServedBs.SMALL + "warmup=0ms ";
    private static final String HARSH =
            "feedback.delay=4ms feedback.jitter=7ms feedback.loss=0.2 feedback.bit_error_rate=0.02";

    @TempDir
    Path temp;

    /** The results of the BS, and the relay's folder. */
    private record Relayed(Results bs, Path folder) {
        List<Row> rows() {
            return Row.readAll(folder.resolve("relay.csv"));
        }

        long count(String name) {
            return Json.read(folder.resolve("relay.json")).required(name).asLong();
        }

        /** Whatever the split into hosts. */
        List<String> lines() throws IOException {
            return Files.readAllLines(folder.resolve("relay.csv")).stream()
                    .map(line -> line.substring(line.indexOf(',')))
                    .sorted()
                    .toList();
        }
    }

    /** All three in this JVM, with a UE host for each of the options. */
    private Relayed run(String scenario, String bsKeys, String relayKeys, String... hosts) throws IOException {
        RunPlan plan = RunPlan.of(BundledScenarios.load(scenario).with(words(bsKeys)));
        Path results = Files.createTempDirectory(temp, "bs");
        Path folder = Files.createTempDirectory(temp, "relay");
        try (BsHost bs = new BsHost(plan, Kernels.fastest(), Optional.empty());
                RelayHost relay = relayTo(bs.listen(Addresses.loopback(0)), relayKeys);
                RelayRecord record = new RelayRecord(folder, false)) {
            CompletableFuture<?> running = CompletableFuture.runAsync(
                    () -> bs.run(ResultFolder.claim(results, plan.yaml(), false), done -> {}),
                    work -> new Thread(work, "bs").start());
            List<CompletableFuture<Execution>> ues = Stream.of(hosts.length == 0 ? new String[] {""} : hosts)
                    .map(options -> ServedBs.playing(
                            ("--wait=0s --bs=" + Addresses.format(relay.address()) + " " + options).strip()))
                    .toList();
            assertThat(relay.run(record)).isTrue();
            ues.forEach(ue -> ue.join().succeeded());
            running.join();
        }
        return new Relayed(Results.read(results), folder);
    }

    private static RelayHost relayTo(InetSocketAddress bs, String keys) {
        return new RelayHost(
                Addresses.loopback(0),
                new RelayHost.Request(bs, Optional.empty(), Duration.ZERO, false, settings(keys)),
                Access.LOOPBACK);
    }

    private static List<String> words(String text) {
        return Stream.of(text.split(" ", -1)).filter(word -> !word.isEmpty()).toList();
    }

    private static Settings settings(String keys) {
        return Settings.empty().with(words(keys));
    }

    @Test
    void withNoImpairmentTheDigestStays() throws IOException {
        String keys = SMALL + "duration=200ms layout.drops=2 feedback.loss=0.1 feedback.bit_error_rate=0.01";
        Relayed relayed = run("quickstart", keys, "", "--ues=0-1", "--ues=2-3 --stream-channel");
        assertThat(relayed.bs.digest())
                .isEqualTo(Results.run(temp, "quickstart", keys).digest());
        assertThat(relayed.count("intact")).isEqualTo(relayed.bs.count("/feedback/sent"));
        assertThat(relayed.bs.summary().path("feedback").has("relayed")).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            quickstart | ue.per_cell=3 duration=100ms layout.drops=2 | 6ms | 14ms  | 20ms
            quickstart | ue.per_cell=3 duration=100ms                | 0ms | 3ms   | 3ms
            quickstart | ue.per_cell=2 duration=1500ms               | 6ms | 700ms | 706ms
            nr-tdd     | ue.per_cell=2 duration=40ms                 | 4ms | 1.5ms | 5.5ms
            uplink-mu  | duration=60ms                               | 6ms | 7ms   | 13ms
            """)
    void itsDelayAddsToThatOfTheBs(String scenario, String keys, String own, String added, String sum)
            throws IOException {
        String common = keys + " warmup=0ms feedback.delay=";
        Results relayed = run(scenario, common + own, "feedback.delay=" + added).bs;
        Results direct = Results.run(temp, scenario, common + sum);
        // The uplink's digest also depends on how far the BS may run ahead, which follows its own delay.
        if (!direct.summary().has("uplink")) {
            assertThat(relayed.digest()).isEqualTo(direct.digest());
        }
        for (String figure : List.of("/feedback/age_ms", "/feedback/in_flight", "/feedback/sent", "/uplink")) {
            assertThat(relayed.summary().at(figure))
                    .as(figure)
                    .isEqualTo(direct.summary().at(figure));
        }
    }

    @Test
    void ourBsCountsWhatTheRelayDidAndRunsRepeat() throws IOException {
        String keys = SMALL + "duration=2s";
        Relayed relayed = run("quickstart", keys, HARSH);
        assertThat((double) relayed.count("lost") / relayed.count("sent")).isCloseTo(0.2, within(0.035));
        assertThat((double) relayed.count("bits_flipped") / relayed.count("bits_passed"))
                .isCloseTo(0.02, within(0.003));
        assertThat(relayed.bs.number("/feedback/age_ms/min")).isEqualTo(6 + 4);
        assertThat(relayed.bs.count("/feedback/overtaken")).isPositive();
        assertSameStory(relayed, true);

        Relayed split = run("quickstart", keys, HARSH, "--ues=1,3", "--ues=0,2");
        assertThat(split.bs.digest()).isEqualTo(relayed.bs.digest());
        assertThat(split.lines()).isEqualTo(relayed.lines());
        assertThat(run("quickstart", keys, HARSH + " seed=2").lines()).isNotEqualTo(relayed.lines());
    }

    /** Report by report, for a BS whose own link only delays by 6 ms. */
    private static void assertSameStory(Relayed relayed, boolean punctual) {
        Function<Row, String> key = row -> row.text("ue") + " " + row.text("measured_subframe");
        Map<String, Row> atBs = relayed.bs.reports().stream().collect(Collectors.toMap(key, row -> row));
        assertThat(relayed.rows()).hasSize(atBs.size()).allSatisfy(row -> {
            Row seen = atBs.get(key.apply(row));
            String fate = row.text("fate");
            if (fate.equals("lost") || fate.equals("in_flight")) {
                assertThat(seen.text("fate")).isEqualTo(fate);
            } else if (!seen.text("fate").equals("in_flight")) {
                assertThat(seen.text("bits_flipped")).isEqualTo(row.text("bits_flipped"));
                assertThat(seen.text("fate").equals("delivered")).isEqualTo(fate.equals("intact"));
                int due = Integer.parseInt(row.text("measured_subframe"))
                        + Integer.parseInt(row.text("delay_subframes"))
                        + 6;
                assertThat(Integer.parseInt(seen.text("arrival_subframe")))
                        .isBetween(due, punctual ? due : Integer.MAX_VALUE);
            }
        });
    }

    @Test
    void withTheSameSeedTheTwoLinksAreIndependent() throws IOException {
        String link = "feedback.loss=0.3 feedback.bit_error_rate=0.1";
        Results bs = run("quickstart", SMALL + "duration=2s " + link, link).bs;
        assertThat(bs.number("/feedback/lost") / bs.number("/feedback/sent")).isCloseTo(1 - 0.7 * 0.7, within(0.04));
        assertThat(bs.number("/feedback/bits_flipped") / bs.number("/feedback/bits_received"))
                .isCloseTo(2 * 0.1 * 0.9, within(0.01));
    }

    @Test
    void errorsHitOnlyTheChosenFields() throws IOException {
        Relayed relayed =
                run("quickstart", SMALL + "duration=50ms", "feedback.bit_error_rate=1 feedback.error_fields=cqi");
        // The four CQIs of four bits end each report.
        assertThat(relayed.rows()).isNotEmpty().allSatisfy(row -> {
            String sent = row.text("sent");
            assertThat(row.text("bits_flipped")).isEqualTo("16");
            assertThat(row.text("passed")).startsWith(sent.substring(0, sent.length() - 16));
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "udp"})
    void realTimeMeetsTheFatesOfLockstep(String transport) throws IOException {
        String keys = SMALL + "duration=300ms ";
        Relayed live = run(
                "quickstart",
                keys + "clock=realtime rehearsal=0.2s max_missed=100% transport=" + transport,
                HARSH,
                "--ues=0-1",
                "--ues=2-3");
        assertThat(live.lines()).isEqualTo(run("quickstart", keys, HARSH).lines());
        assertSameStory(live, false);
        assertThat(live.bs.count("/timing/hosts/0/lost_reports")).isZero();
        assertThat(live.bs.count("/timing/hosts/0/duplicate_datagrams")).isZero();
        assertThat(live.bs.count("/timing/hosts/0/bare_round_trip_us/count")).isPositive();
    }

    @ParameterizedTest
    @CsvSource({
        "feedback.period=5ms,feedback.period",
        "feedback.coding=lte,feedback.coding",
        "feedback.link_snr=3dB,soft values",
        "feedback.burst_duration=5ms,feedback.burst_duration",
        "feedback.delay=0.3ms,feedback.delay",
        "feedback.loss=2,feedback.loss",
        "ue.speed=3,ue"
    })
    void aKeyThatSuitsNoBsIsRefusedAtOnce(String assignment, String named) {
        Execution.of("relay", "--listen=127.0.0.1:0", "--out", temp.resolve("out"), "--set", assignment)
                .refused(named);
        assertThat(temp.resolve("out")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            feedback.delay=2ms       | false |                     | feedback.delay: needs a BS that takes late reports
            feedback.jitter=2ms      | false |                     | feedback.jitter: needs a BS that takes late reports
            feedback.delay=0.5ms     | true  |                     | feedback.delay: must be a whole number of subframes
            feedback.error_fields=w1 | true  |                     | feedback.error_fields: 'w1' is not available
            feedback.error_fields=ri | true  | feedback.coding=crc | feedback.error_fields: needs reports with no coding
            """)
    void aKeyThatDoesNotSuitTheBsIsRefusedByName(String key, boolean takesLateReports, String bsKeys, String message) {
        Configuration.Builder told = RunPlan.of(settings(SMALL + Objects.toString(bsKeys, "")))
                .configuration(List.of(0), true, Hello.getDefaultInstance())
                .toBuilder();
        told.getSessionBuilder().setTakesLateReports(takesLateReports);
        assertThatThrownBy(() -> RelaySettings.of(settings(key), told.build())).hasMessageContaining(message);
    }

    /** Ten UEs have their first reports in by subframe 5 + 6, and half of their settling takes 25 more of the 100. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            duration=2s               | feedback.delay=60ms feedback.jitter=5ms | feedback.delay: this BS allows 64ms | a warmup of 100ms plus
            feedback.delay=300ms      | feedback.delay=26ms                     | feedback.delay: this BS allows 25ms | a warmup of 355ms plus
            feedback.predictor=wiener | feedback.jitter=1ms                     | feedback.jitter: this BS allows 0   | feedback.prediction_horizon
            """)
    void aDelayThatWouldSpoilADefaultOfTheBsIsRefused(String bsKeys, String relayKeys, String refusal, String remedy) {
        RunPlan plan = RunPlan.of(BundledScenarios.load("quickstart").with(words(bsKeys)));
        Configuration.Builder told = plan.configuration(List.of(0), true, Hello.getDefaultInstance()).toBuilder();
        told.getSessionBuilder()
                .setTakesLateReports(true)
                .setLateLimit(plan.lateLimit().orElseThrow());

        assertThatThrownBy(() -> RelaySettings.of(settings(relayKeys), told.build()))
                .hasMessageContainingAll(refusal, remedy);
    }

    @Test
    void theBsTellsItsLimitAndAFixedHorizonLiftsIt() throws IOException {
        String keys = "ue.per_cell=2 duration=50ms feedback.predictor=ideal warmup=50ms ";
        try (ServedBs bs = ServedBs.start(temp, keys.strip());
                RelayHost relay = relayTo(Addresses.parse(bs.address()), "feedback.delay=10ms");
                RelayRecord record = new RelayRecord(Files.createTempDirectory(temp, "relay"), false)) {
            CompletableFuture<Execution> ue = ServedBs.playing("--wait=0s --bs=" + Addresses.format(relay.address()));
            assertThatThrownBy(() -> relay.run(record)).hasMessageContaining("feedback.prediction_horizon");
            assertThat(ue.join().err()).contains("feedback.prediction_horizon");
        }

        // The mean age of a report that takes 16 ms and is used for 5.
        assertThat(run("quickstart", keys + "feedback.prediction_horizon=18ms", "feedback.delay=10ms")
                        .bs
                        .digest())
                .isEqualTo(Results.run(temp, "quickstart", keys + "feedback.delay=16ms")
                        .digest());
    }

    @Test
    void itNeedsATokenBeyondLoopbackAndSparesResults() throws IOException {
        Execution.of("relay", "--listen=0.0.0.0:0").refused("CSILOOP_TOKEN");
        Path run = Results.run(temp, "quickstart", SMALL + "duration=10ms --capture")
                .folder();
        Execution.of("relay", "--listen=127.0.0.1:0", "--overwrite", "--out", run)
                .refused("results of a run");
        assertThat(run.resolve("capture.pcapng")).exists();
        Files.writeString(temp.resolve("relay.csv"), "kept");
        Execution.of("relay", "--listen=127.0.0.1:0", "--out", temp).refused("--overwrite");
        assertThat(temp.resolve("relay.csv")).hasContent("kept");
    }

    @Test
    @Tag("slow")
    void tokensTlsAndCapturesWorkOnBothSides() throws Exception {
        Path pem = Certificates.selfSigned(temp, "lab");
        String token = " --token-file=" + Files.writeString(temp.resolve("token"), "right");
        String server = token + " --capture --tls-cert=" + pem + " --tls-key=" + pem;
        Path out = temp.resolve("relay");
        try (ServedBs bs = ServedBs.start(temp, "warmup=0ms duration=100ms" + server);
                Launched relay = Launched.start(
                        temp,
                        "relay",
                        HARSH + server + " --listen=127.0.0.1:0 --tls-ca=" + pem + " --bs=" + bs.address(),
                        "--out=" + out)) {
            String ue = "--tls-ca=" + pem + " --bs=" + relay.awaitLog("listening on (\\S+),");
            ServedBs.playing(ue + " --token-file=" + Files.writeString(temp.resolve("other"), "wrong"))
                    .join()
                    .refused("token");
            ServedBs.playing(ue + token).join().succeeded();
            assertThat(relay.awaitEnd().succeeded()).contains("80 sent");
            assertSameStory(new Relayed(bs.awaitResults(), out), true);
            assertThat(Execution.of("decode", out.resolve("capture.pcapng")).succeeded())
                    .contains("session 2 Uplink", "session 3 Uplink", "subframes late", "is lost");
            assertThat(Execution.of("replay", bs.out()).succeeded()).contains("and their digests");
        }
    }
}
