package csiloop.report.lte;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.codebook.Codebook;
import csiloop.codebook.Codebooks;
import csiloop.codebook.NrType1;
import csiloop.report.Fields;
import csiloop.report.Report;
import csiloop.report.ReportFormat;
import csiloop.report.TestScheme;
import csiloop.report.UnpackedReport;
import csiloop.report.nr.NrLayout;
import csiloop.report.search.Restriction;
import csiloop.settings.Settings;
import csiloop.v1.NrReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Layouts that no third party's vectors cover, against bit strings worked out from the standards' tables. */
class PucchFormatsTest {
    private static final PucchFormats EIGHT = new PucchFormats(codebook("lte-8tx", 8), true);

    private static Codebook codebook(String name, int ports, String... keys) {
        return (Codebook)
                Codebooks.named(name, OptionalInt.of(ports), Settings.empty().with(List.of(keys)));
    }

    private static Fields fields(String text) {
        Fields fields = new Fields();
        for (String pair : text.split(" ", -1)) {
            String[] sides = pair.split("=", -1);
            fields.add(sides[0], Integer.parseInt(sides[1]));
        }
        return fields;
    }

    private static UnpackedReport read(ReportFormat format, String bits) {
        return TestScheme.bits(bits).unpack(format, () -> false);
    }

    private static void assertLayout(Report report, String bits) {
        assertThat(report.pack().bits()).isEqualTo(TestScheme.bits(bits).bits());
        assertThat(read(report.format(), bits).fields()).isEqualTo(report.fields());
    }

    private static List<String> rows(String file) throws IOException {
        return Files.readAllLines(Path.of("..", "vectors", file)).stream()
                .skip(1)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "TYPE_1, 2, cqi=9 spatial_diff=6 label=2, 1001 110 10",
        "TYPE_1A, 1, cqi=9 pmi=13 label=1, 1001 1101 01",
        "TYPE_1A, 3, cqi=9 spatial_diff=1 pmi=2 label=1, 1001 001 10 01",
        "TYPE_1A, 5, cqi=9 spatial_diff=1 pmi=0 label=2, 1001 001 10",
        "TYPE_2A, 2, i1=11, 1011",
        "TYPE_2A, 7, i1=2, 10",
        "TYPE_2B, 1, cqi=3 pmi=14, 0011 1110",
        "TYPE_2B, 4, cqi=3 spatial_diff=4 pmi=6, 0011 100 110",
        "TYPE_2C, 1, cqi=12 i1=6 pmi=1, 1100 110 1",
        "TYPE_2C, 2, cqi=12 spatial_diff=3 i1=1 pmi=0, 1100 011 001 0",
        "TYPE_2C, 3, cqi=12 spatial_diff=3 i1=1 pmi=3, 1100 011 1 011",
        "TYPE_2C, 6, cqi=12 spatial_diff=3 i1=2 pmi=0, 1100 011 10",
        "TYPE_2C, 8, cqi=12 spatial_diff=3 i1=0 pmi=0, 1100 011"
    })
    void cqiReportsAtEightPorts(PucchType type, int rank, String values, String bits) {
        ReportFormat format = type.coversSubband()
                ? EIGHT.subband(type, rank, BandwidthParts.ofPrbs(50), 0)
                : EIGHT.wideband(type, rank);
        assertLayout(new Report(format, fields(values)), bits);
    }

    @ParameterizedTest
    @CsvSource({
        "TYPE_3, 2, ri=1, 1",
        "TYPE_3, 3, ri=2, 10",
        "TYPE_3, 8, ri=3, 011",
        "TYPE_5, 2, ri_i1=13, 1101",
        "TYPE_5, 4, ri_i1=18, 10010",
        "TYPE_6, 4, ri=2 pti=1, 10 1"
    })
    void rankReports(PucchType type, int maxLayers, String values, String bits) {
        assertLayout(
                new Report(EIGHT.rank(type, maxLayers, List.of(1, 2, 3, 4), PucchFormats.Check.ANY), fields(values)),
                bits);
    }

    @Test
    void modesWithoutAPmiHaveOneCqiAtEveryRank() {
        PucchFormats open = new PucchFormats(codebook("lte-4tx", 4), false);
        assertLayout(new Report(open.wideband(PucchType.TYPE_4, 2), fields("cqi=13")), "1101");
        assertLayout(
                new Report(open.subband(PucchType.TYPE_1, 2, BandwidthParts.ofPrbs(15), 1), fields("cqi=2 label=1")),
                "0010 1");
    }

    @Test
    void reservedAndForbiddenValuesAreRejected() {
        ReportFormat joint = EIGHT.rank(PucchType.TYPE_5, 8, List.of(1, 2), PucchFormats.Check.ANY);
        assertThat(read(joint, "11011").rejection()).contains("invalid ri_i1");
        assertThat(read(joint, "10000").rejection()).contains("forbidden rank");
        BandwidthParts parts = BandwidthParts.ofPrbs(100);
        assertThat(read(EIGHT.subband(PucchType.TYPE_1, 1, parts, 0), "0000 11").rejection())
                .isEmpty();
        assertThat(read(EIGHT.subband(PucchType.TYPE_1, 1, parts, 1), "0000 11").rejection())
                .contains("invalid label");
    }

    @Test
    void subsamplingIsThatOfTheStandardsTables() throws IOException {
        List<String> type5 = new ArrayList<>();
        EIGHT.joints().forEach(joint -> type5.add(type5.size() + "," + joint.rank() + "," + joint.i1()));
        assertThat(type5).isEqualTo(rows("lte_8tx_submode1_ri_i1.csv"));
        List<String> type2c = new ArrayList<>();
        List<String> type1a = new ArrayList<>();
        for (int rank = 1; rank <= 8; rank++) {
            List<Integer> i2s = PucchType.TYPE_2C.i2Values(EIGHT.codebook(), rank);
            List<Integer> i1s = PucchType.TYPE_2C.i1Values(EIGHT.codebook(), rank);
            for (int i1 : i1s) {
                for (int i2 : i2s) {
                    type2c.add(rank + "," + i1s.indexOf(i1) + "," + i2s.indexOf(i2) + "," + i1 + "," + i2);
                }
            }
            List<Integer> subband = PucchType.TYPE_1A.i2Values(EIGHT.codebook(), rank);
            for (int i2 : subband) {
                type1a.add(rank + "," + subband.indexOf(i2) + "," + i2);
            }
        }
        assertThat(type2c).isEqualTo(rows("lte_8tx_submode2.csv"));
        assertThat(type1a).isEqualTo(rows("lte_8tx_mode21_subband_i2.csv"));
    }

    @ParameterizedTest
    @CsvSource({"8, 0, 8", "6, 2, 6", "5, 3, 5", "1, 3, 5", "9, 7, 9", "11, 5, 11", "12, 4, 12", "15, 4, 12"})
    void theSpatialDifferentialSaturates(int cqi1, int value, int understood) {
        assertThat(PucchFormats.spatialValue(8, cqi1)).isEqualTo(value);
        assertThat(PucchFormats.secondCqi(8, value)).isEqualTo(understood);
    }

    /** With 8 ports as (2, 2), the PMI has 8 bits at rank 1 and 9 above, in either mode. */
    @ParameterizedTest
    @CsvSource({
        "8, n1=2, codebook_mode=1, ri=0 i11=5 i12=3 i13=0 i2=2 cqi=9, 00 0 101 011 10 1001",
        "8, n1=2, codebook_mode=1, ri=2 i11=5 i12=3 i13=2 i2=1 cqi=9, 10 101 011 10 1 1001",
        "8, n1=2, codebook_mode=2, ri=1 i11=3 i12=1 i13=3 i2=6 cqi=9, 01 11 01 11 110 1001",
        "16, n1=8, codebook_mode=1, ri=3 i11=13 i12=0 i13=1 i2=0 cqi=1, 11 0 1101 01 0 0001",
        "4, n1=2, codebook_mode=2, ri=3 i11=6 i12=0 i13=0 i2=1 cqi=7, 11 00 110 1 0111"
    })
    void nrReportsAboveFourPortsAndInMode2(int ports, String panel, String mode, String values, String bits) {
        NrLayout format = nrWideband(codebook("nr-type1", ports, panel, mode));
        assertLayout(new Report(format, format.asSent(fields(values.replace("cqi", "cqi0")))), bits);
    }

    @Test
    void nrPaddingMustBeZero() {
        NrLayout format = nrWideband(codebook("nr-type1", 4));
        assertThat(read(format, "11 1 110 1 0111").rejection()).contains("padding that is not zero");
    }

    private static NrLayout nrWideband(Codebook codebook) {
        return new NrLayout(
                new NrLayout.Precoders(1, ((NrType1) codebook)::pmiFields, Restriction.NONE),
                List.of(1, 2, 3, 4),
                1,
                NrReport.getDefaultInstance(),
                NrLayout.CQI0);
    }
}
