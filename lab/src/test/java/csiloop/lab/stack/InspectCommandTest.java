package csiloop.lab.stack;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Execution;
import csiloop.settings.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InspectCommandTest {
    @TempDir
    Path temp;

    private String printed;

    private List<Table.Row> inspect(Path rrc, String log, Object... options) throws IOException {
        Path file = Files.writeString(temp.resolve("gnb.log"), log);
        printed = Execution.of(Stream.concat(
                                Stream.of("inspect", file, "--rrc", rrc, "--out", temp, "--overwrite"),
                                Stream.of(options))
                        .toArray())
                .succeeded();
        return Table.parse(Files.readString(temp.resolve("reports.csv"))).rows();
    }

    private static List<String> column(List<Table.Row> rows, String name) {
        return rows.stream().map(row -> row.text(name)).toList();
    }

    private static String phy(int frame, String bits) {
        return "2026-03-02T09:15:07.000000 [PHY     ] [D] [%6d.4] PUCCH: rnti=0x4601 format=2 csi1=%s t=9us\n  ocsi1=11\n  csi1=%s\n"
                .formatted(frame, bits, bits);
    }

    private static String scheduler(int frame, String values) {
        return "2026-03-02T09:15:07.000000 [SCHED   ] [D] [%6d.8] Processed slot events:\n- CSI: ue=0 rnti=0x4601: %s\n"
                .formatted(frame, values);
    }

    @Test
    void eachFaultOfALogIsFlagged() throws IOException {
        List<Table.Row> rows = inspect(
                Messages.EXAMPLE,
                phy(1020, "11010111100")
                        + scheduler(1020, "cqi=12 ri=4 i_1_1=5 i_1_2={na} i_1_3={na} i_2=1")
                        + phy(1022, "22222222222")
                        + phy(4, "11110111100")
                        + phy(6, "1101011110")
                        + scheduler(8, "slot_rx=8.4 cqi=11 ri=4")
                        + phy(8, "11010111100")
                        + phy(10, "0x<b>").lines().findFirst().orElseThrow());
        assertThat(column(rows, "status")).containsExactly("ok", "failed", "forbidden", "wrong-length", "disagrees");
        assertThat(column(rows, "missing_before")).containsExactly("0", "0", "2", "0", "0");
        assertThat(rows.get(4).text("detail")).isEqualTo("cqi is 12 in the bits and printed as 11");
        assertThat(printed)
                .contains("not understood: 1", "line 20", "at 15 kHz")
                .doesNotContain("swap");
        assertThat(temp.resolve("report.html"))
                .content()
                .contains("csi1=0x&lt;b&gt;", "Beam in the first dimension", "<svg");
    }

    @Test
    void theSpacingFollowsFromTheSlots() throws IOException {
        String log = IntStream.of(1, 2, 3, 4, 6)
                .mapToObj(frame -> phy(frame, "11010111100"))
                .collect(Collectors.joining());
        assertThat(column(inspect(Messages.EXAMPLE, log), "missing_before")).containsExactly("0", "0", "0", "0", "1");
        assertThat(printed).contains("at 30 kHz");
    }

    @Test
    void fieldsInEachOthersPlaceAreNamed() throws IOException {
        inspect(Messages.EXAMPLE, Files.readString(Messages.EXAMPLE.resolveSibling("gnb.log")));
        assertThat(printed).containsOnlyOnce("A swap").contains("A swap of i11 and i2");
    }

    @Test
    void valuesUnderEachOthersNameAreNamed() throws IOException {
        inspect(Messages.EXAMPLE, phy(2, "11010111100") + scheduler(2, "cqi=5 ri=4 i_1_1=12 i_2=1"));
        assertThat(printed).contains("A swap of i11 and cqi");
    }

    @Test
    void printedValuesAloneAreHeldAgainstTheConfiguration() throws IOException {
        List<Table.Row> rows = inspect(Messages.EXAMPLE, """
                \u001b[0m[NR_MAC]   Frame.Slot 128.0
                UE 2460: CQI 15, RI 2, PMI (14,1)
                [NR_MAC]   Frame.Slot 256.0
                UE 2460: CSI [CQI 9 RI 1 PMI (8,1)]
                UE 2460: CQI 15, RI 5, PMI (0,0)
                UE 2460: CQI 15, RI 2, PMI (1
                """);
        assertThat(column(rows, "detail")).containsExactly("", "invalid x1", "rank 5 is not among [1, 2, 3, 4]");
        assertThat(column(rows, "time_s")).containsExactly("0", "1.28", "1.28");
        assertThat(printed).contains("not understood: 1");
    }

    @ParameterizedTest
    @ValueSource(strings = {",", ";", "\t"})
    void aTableTakesEverySeparator(String separator) throws IOException {
        String table =
                "A title\r\nTime,UE,bits,x1\r\n0.5,a,491,5\r\n0.51,a,491,3\r\n0.54,a,491,\r\n0.5,=b,failed,\r\nsoon,a,491,\r\n";
        List<Table.Row> rows = inspect(Messages.EXAMPLE, "\uFEFF" + table.replace(",", separator), "--scs", 30);
        assertThat(column(rows, "status")).containsExactly("ok", "disagrees", "ok", "failed");
        assertThat(column(rows, "cqi")).containsExactly("12", "12", "12", "");
        assertThat(column(rows, "missing_before")).containsExactly("0", "0", "2", "0");
        assertThat(rows.get(3).text("ue")).isEqualTo("'=b");
        assertThat(printed).contains("line 7");
    }

    private static String table(String cells) {
        return Stream.of(cells.split(" "))
                .map(cell -> "0,a," + cell + "\n")
                .collect(Collectors.joining("", "time,ue,bits\n", ""));
    }

    @ParameterizedTest
    @CsvSource({
        "d780 1560, 00010101011, highest bit",
        "491 10, 01010000000, decimal number",
        "eb01 4100, 10000010000, lowest bit",
        "11010111100 00010101011, 00010101011, sending order"
    })
    void aTableHasOneSpelling(String cells, String secondBits, String words) throws IOException {
        assertThat(inspect(Messages.EXAMPLE, table(cells)).get(1).text("bits")).isEqualTo(secondBits);
        assertThat(printed).contains("The column bits is read as", words);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1560 1780", "1 10", "0x4100", "491 11010111100", "d780 eb01"})
    void aTableThatDoesNotSettleItsSpellingIsRefused(String cells) throws IOException {
        Path log = Files.writeString(temp.resolve("bits.csv"), table(cells));
        Execution.of("inspect", log, "--rrc", Messages.EXAMPLE, "--out", temp).refused("Give --order");
    }

    @Test
    void theSchedulersVerdictIsHeldAgainstTheBits() throws IOException {
        List<Table.Row> rows = inspect(
                Messages.EXAMPLE,
                phy(2, "11010111100")
                        + scheduler(2, "invalid")
                        + scheduler(4, "slot_rx=4.4 invalid")
                        + phy(4, "11010111100")
                        + phy(6, "22222222222")
                        + scheduler(6, "invalid")
                        + phy(8, "11110111100")
                        + scheduler(8, "invalid")
                        + phy(10, "22222222222")
                        + scheduler(10, "cqi=3"),
                "--ue",
                "4601");
        assertThat(column(rows, "status"))
                .containsExactly("disagrees", "disagrees", "failed", "forbidden", "failed disagrees");
    }

    @Test
    void anLteUeWithItsOwnOffsetIsOffSchedule() throws IOException {
        Path rrc = Files.writeString(
                temp.resolve("lte.txt"), Messages.lte("tm4", "n4TxAntenna-tm4: " + Messages.bits(64), "rm31"));
        String log = "subframe,ue,bits\n43,a,10\n46,b,10\n63,a,10110011001\n66,b,10110011001\n86,b,failed\n106,b,101\n";
        List<Table.Row> rows = inspect(rrc, log, "--report", "periodic");
        assertThat(column(rows, "status"))
                .containsExactly("ok", "off-schedule", "ok", "off-schedule", "failed", "wrong-length");
        assertThat(column(rows, "missing_before")).containsOnly("0");
        assertThat(printed).contains("--ue");
        assertThat(column(inspect(rrc, log, "--ue", "a"), "status")).containsExactly("ok", "ok");
        Execution.of("inspect", temp.resolve("gnb.log"), "--rrc", rrc, "--out", temp, "--overwrite", "--ue", "c")
                .refused("no report of UE c", "a, b");
    }

    @Test
    void lteReportsBuildOnTheLastRi() throws IOException {
        Path rrc = Files.writeString(
                temp.resolve("lte.txt"), Messages.lte("tm4", "n4TxAntenna-tm4: " + Messages.bits(64), "rm31"));
        List<Table.Row> rows =
                inspect(rrc, "subframe,ue,bits\n23,1,10110011001\n43,1,10\n63,1,10110011001\n103,1,10110011001\n");
        assertThat(column(rows, "status")).containsExactly("ambiguous", "ok", "ok", "ok");
        assertThat(column(rows, "rank")).containsExactly("", "3", "3", "3");
        assertThat(column(rows, "missing_before")).containsExactly("0", "0", "0", "1");
    }

    @Test
    void aLogWithoutReportsIsRefusedAndNothingIsReplaced() throws IOException {
        Path log =
                Files.writeString(temp.resolve("other.log"), "[PHY] UL 003d 01 4644 960.9 PUCCH: format=2 csi=0101\n");
        Execution.of("inspect", log, "--rrc", Messages.EXAMPLE, "--out", temp).refused("no report", "csi=0101");
        Path table = Files.writeString(temp.resolve("reports.csv"), "time,ue,bits\n0,1,491\n");
        Execution.of("inspect", table, "--rrc", Messages.EXAMPLE, "--out", temp, "--overwrite")
                .refused("reports.csv");
        assertThat(table).content().endsWith("491\n");
    }
}
