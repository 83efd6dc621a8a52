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
    void thePdschCapsTheRanksAndItsTableIsCompared() throws IOException {
        String message =
                CELL + """
                initialDownlinkBWP
                 pdsch-Config: setup (1)
                  mcs-Table: qam64LowSE (1)
                pusch-ServingCellConfig: setup (1)
                 maxMIMO-Layers: 1
                pdsch-ServingCellConfig: setup (1)
                 maxMIMO-Layers: 2
                """.indent(1) + Files.readString(Messages.EXAMPLE).indent(1);
        assertThat(imported(message))
                .content()
                .containsPattern("ranks: \\[1, 2] +# approximated")
                .containsPattern("mcs_table: 2 +# approximated.*table 3");
        assertThat(imported(message.replace("qam64LowSE", "qam256")))
                .content()
                .containsPattern("mcs_table: 2 +# from the message");
    }

    @Test
    void carriersWithTheSameReportsStayApart() throws IOException {
        String first =
                "Frame 1: x\n" + CELL + Files.readString(Messages.EXAMPLE).indent(1);
        assertThat(imported(first + first)).content().contains("30kHz");
        assertThat(imported(first + first.replace("640000", "650000"), "--config", 2))
                .content()
                .contains("3750MHz");
        Execution.of("import", temp.resolve("rrc.txt")).refused("2 different", "650000");
        String lte = "Frame 1: x\ndl-Bandwidth: n25 (2)\n"
                + Messages.lte("tm4", "n2TxAntenna-tm4: " + Messages.bits(6), "rm31");
        assertThat(imported(lte + lte.replace("n25", "n100"), "--config", 2))
                .content()
                .contains("20MHz");
    }

    /** Of the widths that hold 160 PRBs, only 273 to 275 have 18 subbands. */
    @Test
    void theWidthSuitsTheSubbandsAndTheCsiRs() throws IOException {
        String wide = Files.readString(Messages.EXAMPLE).replace("nrofRBs: 52", "nrofRBs: 160");
        assertThat(imported(wide, "--scs", 30)).content().contains("bandwidth: 60MHz");
        Execution.of("import", temp.resolve("rrc.txt"), "--prbs", 51).refused("--prbs is 51", "160 PRBs");
        String band = ("csi-ReportingBand: subbands18 (15)\n subbands18: " + Messages.bits(18)).indent(24);
        assertThat(imported(wide.replace("widebandPMI (0)\n", "widebandPMI (0)\n" + band), "--scs", 30))
                .content()
                .contains("bandwidth: 100MHz");
        Execution.of("import", temp.resolve("rrc.txt"), "--prbs", 162).refused("11 subbands", "has 18");
    }

    /** TS 38.212 leaves one port only the CQI. */
    @ParameterizedTest
    @CsvSource({"none, periodic", "nr, aperiodic"})
    void onePortReportsFourBits(String coding, String reporting) throws IOException {
        Path scenario = imported(Files.readString(Messages.EXAMPLE).replace("p4 (2)", "p1 (0)"));
        Results run = Results.run(
                temp,
                scenario.toString(),
                "warmup=0ms duration=60ms feedback.coding=" + coding + " feedback.reporting=" + reporting);
        assertThat(run.number("/feedback/payload_bits_per_report")).isEqualTo(4);
        assertThat(run.number("/feedback/pmi_bits_per_report")).isZero();
        assertThat(run.count("/feedback/delivered")).isPositive();
        assertThat(Execution.of("unpack", scenario, "--bits", "1100").succeeded())
                .containsPattern("cqi0 +1100 +12");
    }

    @Test
    void theHowTosPeriodsSuitFddAndTdd() throws IOException {
        String periods = StringUtils.substringBetween(
                Files.readString(Path.of("../docs/howto/real-reports.md")), "feedback.period=", "\"");
        String example = Files.readString(Messages.EXAMPLE);
        for (String message : new String[] {example, CELL + example.indent(1)}) {
            Path scenario = imported(message);
            for (String period : StringUtils.split(periods, ',')) {
                Execution.of("check", scenario, "--set", "feedback.period=" + period)
                        .succeeded();
            }
        }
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
