package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Launched;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The nodes of examples/python against ours. The variable PYTHON may name the interpreter. */
@Tag("interop")
class PythonNodesTest {
    private static final String PYTHON = System.getenv().getOrDefault("PYTHON", "python3");
    private static final String ADDRESS = "(127\\.0\\.0\\.1:\\d+)";

    /** The Python host plays UEs 0 to 2, which between them use all that it declares but the LTE modes. */
    private static final String PAPER_MODES = """
            warmup: 20ms
            duration: 100ms
            layout: {drops: 2}
            ue:
              snr: 0dB
              groups:
                - feedback: {codebook: lte-8tx, labelling: gray, restriction: [{rank: 1, i1: 0-3}, {rank: 2, i1: 4-5}]}
                - feedback: {mode: wideband, measurement_period: 1ms}
                - feedback: {subbands_per_pmi: 3, subbands_per_cqi: 4}
                - count: 2
            timeline:
              - {at: 60ms, ues: 1, codebook: lte-8tx}
            """;

    private static final String LTE_MODES = """
            warmup: 20ms
            duration: 200ms
            ue:
              snr: 3dB
              groups:
                - feedback: {codebook: lte-8tx, mode: pusch-3-1}
                - feedback: {codebook: lte-8tx, mode: pusch-1-2}
                - {antennas: 4, feedback: {codebook: lte-8tx, mode: pusch-3-1, ranks: [3, 4]}}
                - {count: 2, feedback: {codebook: lte-8tx, mode: pusch-3-2}}
            """;

    /** UEs 0 to 2 have wideband Type I reports: plain, with a restriction and the LI, and with two codewords. */
    private static final String NR_CELL = """
            warmup: 20ms
            duration: 160ms
            bs: {antennas: 8, array: cross-polar}
            channel: {model: tdl-a}
            feedback: {mode: nr, codebook: nr-type1, pmi_format: wideband, cqi_format: wideband}
            ue:
              snr: 5dB
              speed: 10km/h
              groups:
                - {antennas: 4, feedback: {max_rank: 4}}
                - feedback: {layer_indicator: true, codebook_mode: 2, restriction: [{rank: 1, i11: 0-3}]}
                - {antennas: 8, snr: 18dB, feedback: {ranks: [2, 5], layer_indicator: true}}
                - {count: 2, feedback: {pmi_format: subband}}
            """;

    private static final String NR_FDD =
            NR_CELL + "carrier: {standard: nr, bandwidth: 5MHz, subcarrier_spacing: 15kHz}";
    private static final String NR_TDD = NR_CELL
            + "carrier: {standard: nr, bandwidth: 10MHz, subcarrier_spacing: 30kHz, tdd: DDDSU}\nscheduler: {mcs_table: 2}";

    @TempDir
    Path temp;

    @ParameterizedTest(name = "scenario {index}")
    @ValueSource(strings = {PAPER_MODES, LTE_MODES, NR_FDD, NR_TDD})
    void pythonUesShareACellWithOursAndDoAsWell(String yaml) throws IOException {
        String scenario = Files.writeString(temp.resolve("cell.yaml"), yaml).toString();
        Path out = temp.resolve("mixed");
        try (Launched bs = Launched.start(temp, "bs", "--listen=127.0.0.1:0", scenario, "--out=" + out)) {
            String address = bs.awaitLog(ADDRESS);
            try (Launched ours = Launched.start(temp, "ue", "--ues=3-4 --bs=" + address);
                    Script python = start("ue.py", "--bs=" + address, "--ues=0,1-2")) {
                assertThat(python.awaitStatus()).as(python.output()).isZero();
                ours.awaitEnd().succeeded();
            }
            bs.awaitEnd().succeeded();
        }
        Results mixed = Results.read(out);
        Results java = Results.run(temp, scenario, "");
        assertThat(mixed.count("/feedback/rejected")).isZero();
        for (int ue = 0; ue < 3; ue++) {
            String bits = "/ues/" + ue + "/delivered_bits";
            assertThat(mixed.count(bits)).as(bits).isPositive().isCloseTo(java.count(bits), withinPercentage(10));
            // Both follow the same rule, so only rounding may tip a choice.
            List<List<String>> expected = choices(java, ue);
            List<List<String>> seen = choices(mixed, ue);
            assertThat(seen).hasSameSizeAs(expected).hasSizeGreaterThan(30);
            assertThat(seen.stream().filter(choice -> !expected.contains(choice)))
                    .as("reports of UE %d that are not among %s", ue, expected)
                    .hasSizeLessThan(seen.size() / 10);
        }
    }

    /** Of NR's statistical cases, which would take minutes, one for the CQI and one for the RI are run. */
    @Test
    @Timeout(value = 6, unit = TimeUnit.MINUTES)
    void thePythonUePassesTheCasesThatItDeclares() {
        String nr = "ue.cqi.nr.wideband.tdd.2rx.test-1,ue.ri.nr.fdd.2rx.test-2";
        String only = "ue.hello,ue.frames,ue.malformed,ue.configuration,ue.release,ue.instants,ue.bits,ue.choice,"
                + "ue.restriction,ue.switch*,ue.cod,ue.uplink,ue.known,ue.nr,ue.cqi.9,ue.pmi.9,ue.ri.9," + nr;
        String required =
                "ue.hello,ue.frames,ue.malformed,ue.switch,ue.switch.drops,ue.known.*.lte-,ue.known.pusch-3-1,"
                        + "ue.pmi.9.4.2,ue.known.nr-tdd.*.wideband,ue.nr.bits.padding,ue.nr.li.one-part," + nr;
        assertThat(conform("--listen", "ue.py", "--bs", only, required)).contains("n/a   ue.coding.crc", " 0 failed");
    }

    @Test
    void thePythonBsPassesTheCasesThatItDeclares() {
        String required =
                "bs.hello,bs.frames,bs.malformed,bs.known.*.lte-2tx,bs.known.nr-tdd.*.wideband,bs.nr.block-size";
        assertThat(conform("--bs", "bs.py", "--listen", "bs.", required)).contains("n/a   bs.harq", " 0 failed");
    }

    private static String conform(String role, String script, String addressOption, String only, String required) {
        String command =
                "'" + PYTHON + "' '" + Path.of("../examples/python", script) + "' " + addressOption + " {address}";
        Execution run =
                Execution.of("conform", role, "127.0.0.1:0", "--exec", command, "--only", only, "--require", required);
        assertThat(run.status()).as(run.out() + run.err()).isZero();
        return run.out();
    }

    @ParameterizedTest
    @CsvSource({"quickstart, feedback.coding=lte, FEATURE_LTE_CODING", "nr-tdd, bs.antennas=8, FEATURE_NR_TWO_PARTS"})
    void thePythonUeIsRefusedWhereItLacksAFeature(String scenario, String setting, String feature) throws IOException {
        String words = "--listen=127.0.0.1:0 " + setting;
        try (Launched bs = Launched.start(temp, "bs", words, scenario, "--out=" + temp.resolve("out"));
                Script python = start("ue.py", "--bs=" + bs.awaitLog(ADDRESS))) {
            assertThat(python.awaitStatus()).as(python.output()).isOne();
            assertThat(python.output()).contains("unsupported-configuration", feature);
        }
    }

    /**
     * The last column is the millions of resource elements in a second and layer. On the NR carriers they are 52 x 120 in 1 ms,
     * and 51 x (3 x 120 + 72) in 2.5 ms.
     */
    @ParameterizedTest
    @CsvSource({
        "--mode=subband, 60, 5.7",
        "--mode=wideband, 60, 5.7",
        "--mode=nr, 60, 6.24",
        "--mode=nr --tdd, 30, 8.81"
    })
    void thePythonBsServesOurUeAndThenThePythonUe(String options, int reports, double elements) throws IOException {
        try (Script bs = start("bs.py", ("--listen=127.0.0.1:0 --subframes=300 " + options).split(" ", -1))) {
            String address =
                    bs.awaitMatches("listening on " + ADDRESS + "\n", 1).get(0).group(1);
            Execution.of("ue", "--bs=" + address).succeeded();
            try (Script python = start("ue.py", "--bs=" + address)) {
                assertThat(python.awaitStatus()).as(python.output()).isZero();
            }
            List<MatchResult> sessions = bs.awaitMatches(
                    "throughput (\\S+) Mbit/s in 300 subframes; (\\d+) of (\\d+) blocks failed; 0 of " + reports
                            + " reports rejected",
                    2);
            MatchResult ours = sessions.get(0);
            double throughputMbps = Double.parseDouble(ours.group(1));
            // Two antennas at 10 dB take 2 to 6 bits in all from a resource element.
            assertThat(throughputMbps).isBetween(2 * elements, 6 * elements);
            // Misread PMIs or CQIs would fail most blocks.
            assertThat(Integer.parseInt(ours.group(2))).isLessThan(Integer.parseInt(ours.group(3)) / 4);
            // Each session has the same fading.
            assertThat(Double.parseDouble(sessions.get(1).group(1))).isCloseTo(throughputMbps, withinPercentage(2));
        }
    }

    /** The script prints how many cases it has checked. */
    @Test
    void thePythonBsHasThePrecodersAndBlockSizesOfTheVectors() throws IOException {
        Path check = Files.writeString(temp.resolve("check.py"), """
                import json, sys
                import numpy as np
                sys.dont_write_bytecode = True
                sys.path.insert(0, "../examples/python")
                import nr
                def cases(*names):
                    return [c for name in names for c in json.load(open(f"../vectors/nr_{name}.json"))["cases"]]
                precoders = cases("type1_precoders_mode1", "type1_precoders_mode2", "type1_precoders_rank5_8")
                for c in precoders:
                    keys = {key: str(c[key]) for key in ("n1", "n2", "codebook_mode")}
                    fields, w = nr.type1(2 * c["n1"] * c["n2"], keys, c["rank"])
                    index = np.ravel_multi_index([c.get(name, 0) for name in fields], list(fields.values()))
                    assert np.allclose(w[index], np.array(c["w"]) @ [1, 1j], atol=1e-6), c
                for c in cases("tbs"):
                    elements = min(156, 12 * c["symbols"] - c["dmrs_per_prb"] - c["overhead_per_prb"])
                    coded_bits = elements * c["n_prb"] * c["layers"] * c["bits_per_symbol"]
                    assert nr.block_bits(coded_bits, c["code_rate_x1024"] / 1024) == c["tbs"], c
                print(len(precoders), "precoders and", len(cases("tbs")), "sizes")
                """);
        try (Script script = start(check)) {
            assertThat(script.awaitStatus()).as(script.output()).isZero();
            assertThat(script.output()).contains("184 precoders and 62 sizes");
        }
    }

    private static List<List<String>> choices(Results results, int ue) {
        return results.reports().stream()
                .filter(row -> row.integer("ue") == ue)
                .map(PythonNodesTest::choice)
                .toList();
    }

    private static List<String> choice(Row report) {
        return Stream.of(
                        "drop", "measured_subframe", "codebook", "bits", "rank_sent", "w1_sent", "pmi_sent", "cqi_sent")
                .map(report::text)
                .toList();
    }

    @Test
    void aRelayGivesThePythonNodesTheLinkThatWasAskedFor() throws IOException {
        String link = "feedback.delay=10ms feedback.loss=0.2 feedback.bit_error_rate=0.01 --listen=127.0.0.1:0 --bs=";
        try (Script bs = start("bs.py", "--listen=127.0.0.1:0", "--subframes=5000");
                Launched relay = Launched.start(
                        temp, "relay", link + bs.awaitMatches(ADDRESS, 1).get(0).group(1));
                Script ue = start("ue.py", "--bs=" + relay.awaitLog(ADDRESS))) {
            assertThat(ue.awaitStatus()).as(ue.output()).isZero();
            MatchResult seen = bs.awaitMatches(
                            "(\\d+) of 1000 reports never came; (\\d+) of (\\d+) bits were flipped; age 16 to \\d+ ms, mean (\\S+)",
                            1)
                    .get(0);
            assertThat(Integer.parseInt(seen.group(1))).isBetween(160, 240);
            assertThat(Double.parseDouble(seen.group(2)) / Double.parseDouble(seen.group(3)))
                    .isBetween(0.0085, 0.0115);
            // The two delays, half a period, and a period for each of the p / (1 - p) reports lost since.
            assertThat(Double.parseDouble(seen.group(4))).isCloseTo(6 + 10 + 2 + 5 * 0.25, withinPercentage(3));
            assertThat(relay.awaitEnd().succeeded()).contains(seen.group(2) + " flipped of " + seen.group(3));
        }
    }

    private Script start(String name, String... options) throws IOException {
        return start(Path.of("../examples/python", name), options);
    }

    private Script start(Path script, String... options) throws IOException {
        List<String> line = new ArrayList<>(List.of(PYTHON, script.toString()));
        line.addAll(List.of(options));
        Path log = Files.createTempFile(temp, "python", ".log");
        return new Script(
                new ProcessBuilder(line)
                        .redirectErrorStream(true)
                        .redirectOutput(log.toFile())
                        .start(),
                log);
    }

    private record Script(Process process, Path log) implements AutoCloseable {
        String output() throws IOException {
            return Files.readString(log);
        }

        int awaitStatus() {
            Launched.awaitThat("the end of the script", () -> !process.isAlive());
            return process.exitValue();
        }

        List<MatchResult> awaitMatches(String regex, int count) throws IOException {
            Pattern pattern = Pattern.compile(regex);
            Launched.awaitThat(
                    regex,
                    () -> !process.isAlive()
                            || pattern.matcher(output()).results().count() >= count);
            List<MatchResult> matches = pattern.matcher(output()).results().toList();
            assertThat(matches).as(output()).hasSize(count);
            return matches;
        }

        @Override
        public void close() {
            process.destroyForcibly().onExit().join();
        }
    }
}
