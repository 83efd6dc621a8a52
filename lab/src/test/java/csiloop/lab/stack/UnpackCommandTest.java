package csiloop.lab.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Vectors;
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
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnpackCommandTest {
    private static final List<String> NR_FIELDS = List.of(
            "rank",
            "cri",
            "li",
            "cqi",
            "cqi0",
            "cqi1",
            "subband_diff_values0",
            "q1",
            "q2",
            "i11",
            "i12",
            "i13",
            "i14",
            "i15",
            "i16",
            "i17",
            "i18",
            "i110",
            "i2",
            "i21",
            "i22",
            "i23",
            "i24",
            "i25",
            "subband_diff_values1");

    @TempDir
    Path temp;

    private static JsonNode unpack(Object... arguments) throws IOException {
        Object[] line = Stream.concat(Stream.of("unpack", "--json"), Stream.of(arguments))
                .toArray();
        return new ObjectMapper().readTree(Execution.of(line).succeeded());
    }

    private Path file(String text) throws IOException {
        return Files.writeString(Files.createTempFile(temp, "rrc", ".txt"), text);
    }

    private Path example(String old, String replacement) throws IOException {
        assertThat(Messages.EXAMPLE).content().contains(old);
        return file(Files.readString(Messages.EXAMPLE).replace(old, replacement));
    }

    private static List<Object> payload(JsonNode c) {
        List<Object> words = new ArrayList<>(
                List.of("--bits", c.path(c.has("bits") ? "bits" : "part1").asText()));
        if (c.has("part2")) {
            words.addAll(List.of("--part2", c.get("part2").asText()));
        }
        return words;
    }

    /** A field without bits may be absent, and a wideband i2 is no list. Of a report with omissions, only part 1 is compared. */
    private static void assertFields(JsonNode c, JsonNode read) {
        int allBits = 0;
        for (JsonNode level : c.path("level_bits")) {
            allBits += level.asInt();
        }
        for (String name : allBits > c.path("part2").asText().length()
                ? List.of("rank", "cqi0", "subband_diff_values0")
                : NR_FIELDS) {
            JsonNode expected = c.path(name);
            JsonNode actual = read.path("fields").path(name);
            if (!expected.isMissingNode()) {
                String plain = name.equals("i2") && expected.size() == 1
                        ? expected.get(0).toString()
                        : expected.toString();
                assertThat(
                                actual.isMissingNode()
                                        ? "0"
                                        : actual.toString().replaceAll("^\\[(\\d+)]$", name.equals("i2") ? "$1" : "$0"))
                        .as("%s of %s", name, c)
                        .isEqualTo(plain);
            }
        }
    }

    @Test
    void evalUnpacksAsAnotherImplementationDoes() throws IOException {
        Vectors vectors = Vectors.read("nr_type1_unpack.json");
        Map<List<String>, List<JsonNode>> byAnswers = vectors.cases().stream()
                .collect(Collectors.groupingBy(
                        c -> NR_FIELDS.stream().filter(c::has).toList()));
        for (Map.Entry<List<String>, List<JsonNode>> alike : byAnswers.entrySet()) {
            new Vectors(alike.getValue())
                    .assertAnswered(temp, "nr_type1_unpack", alike.getKey().toArray(String[]::new));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"nr_type1_wideband_report", "nr_type1_subband_report", "nr_type2_report", "nr_etype2_report"})
    void aMessageGivesTheLayoutsOfTheVectors(String kind) throws IOException {
        // An odd number of PMI subbands, or all 19 subbands, needs a bandwidth part.
        List<JsonNode> cases = Vectors.read(kind + ".json").cases().stream()
                .filter(c -> c.path("r").asInt(1) == 1
                        || (c.get("n3").asInt() == 2 * c.get("subbands").asInt()
                                && c.get("subbands").asInt() <= 17))
                .toList();
        assertThat(cases).hasSizeGreaterThan(10);
        for (JsonNode c : cases) {
            List<Object> words = payload(c);
            words.addAll(List.of("--rrc", file(Messages.nr(c, c.has("bits") ? "semiPersistentOnPUCCH" : "aperiodic"))));
            assertFields(c, unpack(words.toArray()));
        }
    }

    @Test
    void aScenarioGivesTheDopplerLayout() throws IOException {
        // Megahertz and subband size at 15 kHz, by the number of subbands.
        Map<Integer, List<Integer>> carriers =
                Map.of(4, List.of(5, 8), 5, List.of(15, 16), 7, List.of(5, 4), 10, List.of(15, 8), 13, List.of(10, 4));
        List<JsonNode> cases = Vectors.read("nr_etype2_doppler_report.json").cases().stream()
                .filter(c -> carriers.containsKey(c.get("subbands").asInt())
                        && c.get("r").asInt() == 1
                        && !c.has("max_part2_bits"))
                .toList();
        assertThat(cases).hasSizeGreaterThan(1);
        for (JsonNode c : cases) {
            List<Integer> carrier = carriers.get(c.get("subbands").asInt());
            List<Object> words = payload(c);
            words.addAll(List.of(
                    "nr-fdd",
                    "--set=feedback.codebook=nr-etype2-doppler",
                    "--set=ue.per_cell=1",
                    "--set=carrier.bandwidth=" + carrier.get(0),
                    "--set=carrier.subband_size=" + carrier.get(1),
                    "--set=bs.antennas=" + 2 * c.get("n1").asInt() * c.get("n2").asInt(),
                    "--set=bs.rows=" + c.get("n2"),
                    "--set=feedback.intervals=" + c.get("n4"),
                    "--set=feedback.ranks=" + c.get("allowed_ranks")));
            Stream.of("param_combination", "cqi_format")
                    .forEach(key ->
                            words.add("--set=feedback." + key + "=" + c.get(key).asText()));
            if (c.has("cqi1")) {
                words.add("--set=feedback.second_cqi=true");
            }
            assertFields(c, unpack(words.toArray()));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"11010111100", "csi1=11010111100", "491", "0xd7 0x80", "D7:80, 11 bits", "0xeb 0x01"})
    void eachSpellingGivesTheSameReport(String bits) throws IOException {
        JsonNode read = unpack("--rrc", Messages.EXAMPLE, "--bits", bits);
        assertThat(read.get("fields")).hasToString("{\"rank\":4,\"i11\":5,\"i2\":1,\"cqi0\":12,\"cqi\":12,\"cri\":0}");
        // Port 1 of beam 5 has the phase 5/8 of a turn, and each of the 16 entries has the magnitude 1/4.
        assertThat(read.at("/w/1/0/0").asDouble()).isCloseTo(-0.25 / Math.sqrt(2), within(1e-9));
        assertThat(read.at("/w/1/0/1").asDouble()).isCloseTo(-0.25 / Math.sqrt(2), within(1e-9));
    }

    @Test
    void bothOrdersAreShownWhereBothAreValid() throws IOException {
        JsonNode both = unpack("--rrc", Messages.EXAMPLE, "--bits", "0x41 0x00");
        assertThat(both.has("fields")).isFalse();
        assertThat(both.get("readings").findValuesAsText("rank")).containsExactly("2", "3");
        assertThat(unpack("--rrc", Messages.EXAMPLE, "--bits", "0x41 0x00", "--order", "lsb")
                        .at("/fields/rank")
                        .asInt())
                .isEqualTo(3);
    }

    @Test
    void aWrongLengthIsRefusedFieldByField() {
        Execution.of("unpack", "--rrc", Messages.EXAMPLE, "--bits", "1101011110")
                .refused("11 bits (ri 2, padding 1, i11 3, i2 1, cqi0 4)", "has 10");
        Execution.of("unpack", "--rrc", Messages.EXAMPLE, "--bits", "2048").refused("at least 12");
        Execution.of("unpack", "--rrc", Messages.EXAMPLE, "--bits", "11010111100", "--part2", "1")
                .refused("no part 2");
    }

    /** At rank 4, i11 5 has the beams 5 and 1. */
    @ParameterizedTest
    @CsvSource({"df, 1", "fd, 1", "fe, 0"})
    void aForbiddenBeamMakesTheReportInvalid(String mask, int status) throws IOException {
        Execution read = Execution.of(
                "unpack", "--rrc", example("Restriction: ff", "Restriction: " + mask), "--bits", "11010111100");
        assertThat(read.status()).isEqualTo(status);
        assertThat(read.out().contains("forbidden precoder")).isEqualTo(status == 1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            reportQuantity: cri-RI-PMI-CQI | reportQuantity: cri-RSRP   | cri-RSRP
            subType: typeI-SinglePanel     | subType: typeI-MultiPanel  | typeI-MultiPanel
            cqi-Table: table2              | cqi-Table: table4-r17      | table4-r17
            timeRestrictionForChannelMeasurements | cqi-BitsPerSubband-r17 | cqi-BitsPerSubband-r17
            nrofPorts: p4                  | nrofPorts: p8              | the CSI-RS has 8
            csi-ResourceConfigId: 0        | csi-ResourceConfigId: 9    | which the text lacks
            subbandSize                    | ''                         | cut short
            """)
    void whatIsNotSupportedIsRefusedByName(String old, String replacement, String named) throws IOException {
        Execution.of("unpack", "--rrc", example(old, replacement), "--bits", "11010111100")
                .refused(named);
    }

    @Test
    void noConfigurationOrSeveralAreSaid() throws IOException {
        Execution.of("unpack", "--rrc", file("rrcSetup\n"), "--bits", "1").refused("no CSI configuration");
        String text = Files.readString(Messages.EXAMPLE);
        Path two = file(text + text + text.replace("ri-Restriction: 0f", "ri-Restriction: 01"));
        Execution.of("unpack", "--rrc", two, "--bits", "101011100")
                .refused("2 different CSI configurations", "--config");
        assertThat(unpack("--rrc", two, "--config", 2, "--bits", "101011100")
                        .at("/fields/i11")
                        .asInt())
                .isEqualTo(5);
    }

    @Test
    @Tag("interop")
    void aCaptureGivesWhatItsTextDoes() {
        Execution ofText = Execution.of("unpack", "--rrc", Messages.PORTS_32, "--bits", "1");
        ofText.refused("(ri 1, cqi0 4, diff0 13 x 2, count 2 x 3)", "(ri 2, cqi0 4, diff0 13 x 2, count 6)");
        assertThat(Execution.of("unpack", "--rrc", Messages.PORTS_32.resolveSibling("32-ports.pcap"), "--bits", "1"))
                .isEqualTo(ofText);
    }

    @Test
    void lteAperiodicReportsAreThoseOfAnotherImplementation() throws IOException {
        List<JsonNode> cases = Vectors.read("lte_pusch_mode31.json").cases().stream()
                .filter(c ->
                        List.of(15, 25, 50, 75, 100).contains(c.get("n_prb").asInt()))
                .toList();
        assertThat(cases).hasSizeGreaterThan(10);
        for (JsonNode c : cases) {
            int ports = c.get("ports").asInt();
            Path rrc = file(
                    Messages.lte("tm4", "n" + ports + "TxAntenna-tm4: " + Messages.bits(ports == 2 ? 6 : 64), "rm31"));
            JsonNode read = unpack(
                    "--rrc",
                    rrc,
                    "--prbs",
                    c.get("n_prb"),
                    "--rank",
                    c.get("rank"),
                    "--bits",
                    c.get("bits").asText());
            assertFields(c, read);
            assertThat(read.at("/fields/pmi")).isEqualTo(c.get("pmi"));
        }
    }

    @Test
    void anLteSubframeDecidesTheType() throws IOException {
        Path rrc = file(Messages.lte("tm3", "n2TxAntenna-tm3: " + Messages.bits(2), "rm30"));
        assertThat(unpack("--rrc", rrc, "--subframe", 23, "--bits", 13)
                        .at("/fields/cqi")
                        .asInt())
                .isEqualTo(11);
        assertThat(unpack("--rrc", rrc, "--subframe", 43, "--bits", 1)
                        .at("/fields/rank")
                        .asInt())
                .isEqualTo(2);
        assertThat(unpack("--rrc", rrc, "--prbs", 15, "--subframe", 23, "--bits", 13)
                        .path("report")
                        .asText())
                .isEqualTo("periodic");
        assertThat(unpack("--rrc", rrc, "--prbs", 15, "--bits", 1, "--part2", "101100011011")
                        .at("/fields/subband_cqis0"))
                .hasToString("[11,12,13,10]");
        assertThat(unpack("--rrc", rrc, "--prbs", 15, "--bits", 1)
                        .path("report")
                        .asText())
                .isEqualTo("periodic");
        Execution.of("unpack", "--rrc", rrc, "--subframe", 24, "--bits", "1011")
                .refused("not due in subframe 24", "--prbs");
    }

    @Test
    void anLteReportOfUnknownRankHasAReadingForEach() throws IOException {
        Path rrc = file(Messages.lte("tm4", "n4TxAntenna-tm4: " + Messages.bits(64, 16 * 2 + 9), "rm31"));
        assertThat(unpack("--rrc", rrc, "--bits", "1011" + "001" + "1001")
                        .get("readings")
                        .findValuesAsText("rank"))
                .containsExactly("2", "4");
    }

    /** Type 2c sends half of i1, and at rank 1 half of i2 as well. */
    @Test
    void aSubsampledIndexIsGivenInFull() throws IOException {
        JsonNode read = unpack(
                "lte-8tx", "--set=feedback.mode=pucch-1-1", "--set=feedback.submode=2", "--bits", "1011" + "011" + "1");
        assertThat(read.get("fields")).hasToString("{\"type\":\"2c\",\"rank\":1,\"cqi\":11,\"i1\":6,\"i2\":2}");
        assertThat(read.get("w")).hasSize(8);
    }

    @Test
    void aModeOfNeitherStandardIsRefused() {
        Execution.of("unpack", "quickstart", "--bits", "1").refused("neither LTE's nor NR's");
    }
}
