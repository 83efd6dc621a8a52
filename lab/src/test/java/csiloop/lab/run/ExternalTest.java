package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Launched;
import csiloop.lab.testing.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The pipe of mode external, with shell scripts at its ends. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "runs sh")
class ExternalTest {
    private static final String SMALL =
            "feedback.mode=external feedback.codebook=none feedback.pmi_bits=2 bs.antennas=2 "
                    + "carrier.subbands=1 ue.per_cell=2 warmup=0ms ";
    private static final String BITS = "say '\"bits\":\"0101001\"'";
    private static final String CSI = "say '\"rank\":1,\"precoders\":[[[[3,0]],[[0,4]]]],\"cqi\":[9]'";

    @TempDir
    Path temp;

    /** A program that does these on each request to encode and to decode. It notes its process id and its requests. */
    private String program(String encode, String decode) throws IOException {
        Path script = Files.writeString(temp.resolve("a codec.sh"), """
                cd "$(dirname "$0")"
                echo $$ >> pids
                say() { echo "{$id,$1}"; }
                while read -r line; do
                  id=${line%%%%,*}; id=${id#?}
                  case $line in
                    *'"hello"'*) echo "$line" >> hellos; echo "{$id}" ;;
                    *'"encode"'*) %s ;;
                    *) echo "$line" >> decodes; %s ;;
                  esac
                done
                """.formatted(encode, decode));
        return "--external-command=sh '" + script + "'";
    }

    private Path out() {
        return temp.resolve("results");
    }

    private Execution run(String words, String... more) {
        List<String> line = new ArrayList<>(List.of("run", "--in-process", "--out=" + out()));
        line.addAll(Results.options(SMALL + "duration=100ms " + words));
        line.addAll(List.of(more));
        return Execution.of(line.toArray());
    }

    private List<JsonNode> logged(String file) throws IOException {
        List<JsonNode> messages = new ArrayList<>();
        for (String line : Files.readAllLines(temp.resolve(file))) {
            messages.add(new ObjectMapper().readTree(line));
        }
        return messages;
    }

    private void assertNoneLeft() throws IOException {
        List<String> pids = Files.readAllLines(temp.resolve("pids"));
        assertThat(pids).isNotEmpty();
        Launched.awaitThat(
                "no program",
                () -> pids.stream()
                        .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)).stream())
                        .noneMatch(Launched::running));
    }

    @Test
    void theBsDecodesEachReportAsSentAndAsReceived() throws IOException {
        run("feedback.bit_error_rate=1 feedback.error_fields=pmi", program(BITS, CSI))
                .succeeded();
        Results results = Results.read(out());
        assertThat(results.number("/feedback/bits_per_report")).isEqualTo(7);
        assertThat(results.number("/feedback/pmi_bits_per_report")).isEqualTo(2);
        assertThat(results.number("/feedback/median_cqi")).isEqualTo(9);
        assertThat(logged("hellos"))
                .extracting(hello -> hello.path("role").asText())
                .containsExactly("bs", "ue");

        Map<String, List<JsonNode>> byBits = logged("decodes").stream()
                .collect(Collectors.groupingBy(request -> request.path("bits").asText()));
        assertThat(byBits).containsOnlyKeys("0101001", "0011001");
        assertThat(byBits.get("0101001")).hasSize((int) results.count("/feedback/sent"));
        assertThat(byBits.get("0011001")).hasSize((int) results.count("/feedback/corrupted"));
        assertThat(logged("decodes").stream()
                        .map(request -> request.path("stream").asInt())
                        .distinct())
                .hasSize(4);
        assertNoneLeft();
    }

    static List<Arguments> faults() {
        return List.of(
                Arguments.of("exit 3", CSI, "UE's", "ended with status 3"),
                Arguments.of(BITS, "exit 3", "BS's", "ended with status 3"),
                Arguments.of("sleep 600 & echo $! >> pids; wait", CSI, "UE's", "no answer within 2.0 s"),
                Arguments.of("echo loading", CSI, "UE's", "not JSON"),
                Arguments.of(BITS + ";" + BITS, CSI, "UE's", "that of the request"),
                Arguments.of("say '\"error\":\"no model\"'", CSI, "UE's", "gave up: no model"),
                Arguments.of(BITS.replace("1001", "1"), CSI, "UE's", "7 zeros and ones"),
                Arguments.of(BITS, CSI.replace(":1,", ":3,"), "BS's", "one of [1, 2]"),
                Arguments.of(BITS, CSI.replace(":1,", ":2,"), "BS's", "shape [2][2][2]"),
                Arguments.of(BITS, CSI.replace("3", "NaN"), "BS's", "a finite number"),
                Arguments.of(BITS, CSI.replaceAll("[34]", "0"), "BS's", "power above 0"),
                Arguments.of(BITS, CSI.replace("9", "16"), "BS's", "from 0 to 15"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aFaultIsNamedAndLeavesNoProcess(String encode, String decode, String side, String cause) throws IOException {
        Execution run = run(encode.startsWith("sleep") ? "--external-timeout=2s" : "", program(encode, decode));
        assertThat(run.status()).as(run.err()).isEqualTo(1);
        assertThat(run.out()).contains("degraded (failed", side + " external command 'sh ", "a codec.sh", cause);
        assertThat(Results.read(out()).status()).isEqualTo("degraded");
        assertNoneLeft();
    }

    @Test
    void aProgramThatCannotStartLeavesNoResults() {
        Execution run = run("", "--external-command=" + temp.resolve("absent"));
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("absent' cannot start");
        assertThat(out()).doesNotExist();
    }

    @Test
    void onlyTheCommandLineNamesAProgram() {
        run("").refused("--external-command");
        run("feedback.command=true").refused("feedback.command", "unknown");
        run("", "--external-command=sh 'open").refused("never closed");
        Execution.of("run", "--external-command=true").refused("would not be used");
        assertThat(out()).doesNotExist();
        assertThat(Execution.of(Stream.concat(Stream.of("check", "quickstart"), Results.options(SMALL).stream())
                                .toArray())
                        .succeeded())
                .contains("ri_bits: 1", "cqi_bits: 4");
    }

    @Test
    void aUeByHandUsesOnlyItsOwnProgramAndBothSidesNameItsFailure() throws IOException {
        String program = program("exit 3", CSI);
        try (Launched bs = Launched.start(
                temp,
                "bs",
                SMALL + "--listen=127.0.0.1:0 --alone-timeout=0s",
                "quickstart",
                program,
                "--out=" + out())) {
            String address = bs.awaitLog("listening on (\\S+),");
            Execution without = Execution.of("ue", "--bs", address);
            assertThat(without.status()).isEqualTo(1);
            assertThat(without.err()).contains("--external-command");
            assertThat(logged("hellos")).hasSize(1);
            bs.awaitLog("(lost) ");
            assertThat(Execution.of("ue", "--bs", address, program).err()).contains("failed", "ended with status 3");
            assertThat(bs.awaitStatus()).isEqualTo(1);
            assertThat(bs.out()).contains("failed", "ended with status 3");
        }
    }

    @Test
    @Tag("slow")
    void ctrlCEndsTheProgramsOfChildProcesses() throws IOException {
        try (Launched run =
                Launched.start(temp, "run", SMALL + "duration=600s", program(BITS, CSI), "--out=" + out())) {
            Launched.awaitThat(
                    "reports",
                    () -> !run.handle().isAlive()
                            || temp.resolve("decodes").toFile().length() > 1000);
            run.interrupt();
            assertThat(run.awaitStatus()).isEqualTo(130);
            assertThat(Results.read(out()).status()).isEqualTo("interrupted");
            assertThat(run.err()).isEmpty();
            assertNoneLeft();
        }
    }
}
