package csiloop.lab.stack;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportCommandTest {
    /** 51 PRBs at 30 kHz, and two TDD patterns of 2.5 ms. */
    private static final String CELL = """
            spCellConfig
             downlinkConfigCommon
              frequencyInfoDL
               absoluteFrequencySSB: 640000
              initialDownlinkBWP
               genericParameters
                locationAndBandwidth: 13750
                subcarrierSpacing: kHz30 (1)
             tdd-UL-DL-ConfigurationCommon
              referenceSubcarrierSpacing: kHz30 (1)
            """ + pattern(1, 3, 1) + pattern(2, 2, 2);

    @TempDir
    Path temp;

    private static String pattern(int number, int down, int up) {
        return """
                pattern%d
                 dl-UL-TransmissionPeriodicity: ms2p5 (5)
                 nrofDownlinkSlots: %d
                 nrofDownlinkSymbols: 9
                 nrofUplinkSlots: %d
                 nrofUplinkSymbols: 2
                """.formatted(number, down, up).indent(2);
    }

    private Path imported(String message, Object... options) throws IOException {
        Object[] line = Stream.concat(
                        Stream.of("import", Files.writeString(temp.resolve("rrc.txt"), message)), Stream.of(options))
                .toArray();
        return Files.writeString(temp.resolve("cell.yaml"), Execution.of(line).succeeded());
    }

    @Test
    void aCellRunsAsItStands() throws IOException {
        Path scenario = imported(CELL + Files.readString(Messages.EXAMPLE).indent(1));
        assertThat(scenario).content().contains("# from the message", "# assumed", "# approximated");
        assertThat(Execution.of("check", scenario).succeeded())
                .contains(
                        "subcarrier_spacing: 30kHz",
                        "bandwidth: 20MHz",
                        "tdd: DDDSUDDSUU",
                        "[9, 3, 2]",
                        "3.6GHz",
                        "mcs_table: 2",
                        "period: 10ms");
        Execution.of(
                        "run",
                        scenario,
                        "--in-process",
                        "--set=warmup=0ms",
                        "--set=duration=40ms",
                        "--out",
                        temp.resolve("run"))
                .succeeded();
        assertThat(Results.read(temp.resolve("run")).number("/feedback/part1_bits_per_report"))
                .isEqualTo(11);
    }

    @ParameterizedTest
    @CsvSource({"0, nr-type1", "1, nr-type2", "2, nr-etype2"})
    void eachCodebookKeepsItsLayout(int report, String codebook) throws IOException {
        Path scenario = imported(Files.readString(Messages.PORTS_32), "--report", report);
        assertThat(scenario).content().contains("codebook: " + codebook, "rows: 2");
        String lengths = StringUtils.substringBetween(
                Execution.of("unpack", "--rrc", Messages.PORTS_32, "--report", report, "--bits", "1")
                        .err(),
                "(",
                ")");
        Execution.of("unpack", scenario, "--bits", "1").refused("(" + lengths + ")");
    }

    @Test
    void aRestrictionCarriesOver() throws IOException {
        Path scenario = imported(Files.readString(Messages.EXAMPLE).replace("Restriction: ff", "Restriction: df"));
        assertThat(Execution.of("unpack", scenario, "--bits", "11010111100").out())
                .contains("forbidden precoder");
        Execution.of("unpack", scenario, "--bits", "11010011100").succeeded();
    }

    @Test
    void anLteCellKeepsItsInstants() throws IOException {
        Path scenario = imported(Messages.lte("tm4", "n2TxAntenna-tm4: " + Messages.bits(6, 1), "rm31"), "--prbs", 25);
        assertThat(Execution.of("check", scenario).succeeded())
                .contains(
                        "mode: pucch-1-1",
                        "bandwidth: 5MHz",
                        "CQI every 20ms at offset 3ms",
                        "RI every 40ms at offset 0ms");
        assertThat(scenario).content().contains("{rank: 1, pmi: \"0,2,3\"}");
    }
}
