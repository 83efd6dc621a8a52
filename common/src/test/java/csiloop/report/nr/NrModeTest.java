package csiloop.report.nr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import csiloop.coding.Bits;
import csiloop.coding.UciCode;
import csiloop.link.Observation;
import csiloop.math.Draws;
import csiloop.math.Matrices;
import csiloop.radio.Response;
import csiloop.report.Csi;
import csiloop.report.Fields;
import csiloop.report.PackedReport;
import csiloop.report.Report;
import csiloop.report.ReportCoding;
import csiloop.report.ReportingUe;
import csiloop.report.TestScheme;
import csiloop.report.UnpackedReport;
import csiloop.scenario.Scenario;
import csiloop.settings.Settings;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Mode {@code nr} from the channel to what the BS reads. The carrier has 52 PRBs in 13 subbands. */
class NrModeTest {
    private static final int PRBS = 52;
    private static final int SUBBAND_PRBS = 4;
    private static final ReportCoding CODING =
            ReportCoding.read(Settings.empty().with("coding=nr").read(), true);

    private static Scenario scenario(String keys) {
        return Scenario.read(Settings.empty()
                .with(List.of(
                        "carrier.standard=nr",
                        "carrier.bandwidth=10MHz",
                        "carrier.subcarrier_spacing=15kHz",
                        "bs.antennas=4",
                        "ue.antennas=4",
                        "feedback.mode=nr"))
                .with(List.of(keys.split("; ", -1)))
                .read());
    }

    private static TestScheme scheme(String keys) {
        return new TestScheme(scenario(keys).schemes().get(0), new ReportingUe(0, 4, 0));
    }

    private static Report reportOn(TestScheme scheme, ZMatrixRMaj h) {
        return scheme.reporter().report(new Observation(0, Response.of(Collections.nCopies(PRBS, h)), 0.01f));
    }

    private static Csi received(TestScheme scheme, Report report) {
        return scheme.receiver().receive(0, report.pack()).csi().orElseThrow();
    }

    private static UnpackedReport decode(Bits coded, Report sent) {
        return CODING.decode(new PackedReport(coded, new float[0]), sent.format(), TestScheme.KEY.draws("padding", 0));
    }

    /** At rank 1 on four ports, part 1 has 4 + 13 x 2 bits. The levels have 3 for i11, and 2 for each of 7 and of 6 i2. */
    @ParameterizedTest
    @CsvSource({"29, 29", "28, 17", "17, 17", "16, 3", "3, 3"})
    void wholeLevelsAreOmittedFromTheLast(int room, int sentBits) {
        TestScheme whole = scheme("feedback.max_rank=1");
        TestScheme cut = scheme("feedback.max_rank=1; feedback.max_part2_bits=" + room);
        Bits all = whole.reporter().report(whole.observation(0)).pack().bits();
        assertThat(all.length()).isEqualTo(30 + 29);
        assertThat(cut.reporter().report(cut.observation(0)).pack().bits()).isEqualTo(all.slice(0, 30 + sentBits));
    }

    @Test
    void anOmittedOddSubbandTakesThePrecoderOfTheEvenOneBelow() {
        TestScheme whole = scheme("feedback.max_rank=1");
        TestScheme cut = scheme("feedback.max_rank=1; feedback.max_part2_bits=17");
        List<ZMatrixRMaj> all =
                received(whole, whole.reporter().report(whole.observation(0))).precoders();
        List<ZMatrixRMaj> filled =
                received(cut, cut.reporter().report(cut.observation(0))).precoders();
        for (int prb = 0; prb < PRBS; prb++) {
            assertThat(filled.get(prb).data).isEqualTo(all.get(prb - prb % (2 * SUBBAND_PRBS)).data);
        }
        assertThat(IntStream.range(0, PRBS))
                .anyMatch(prb -> Matrices.power(Matrices.minus(all.get(prb), filled.get(prb))) > 0.1);
    }

    @Test
    void aLimitThatWouldOmitTheWidebandPmiIsRefused() {
        assertThatThrownBy(() -> scheme("feedback.max_rank=1; feedback.max_part2_bits=2"))
                .hasMessageContainingAll("max_part2_bits", "at least 3");
    }

    /** The rows of H are the conjugates of the columns of [1 1; 1 -1], so that precoder gives each layer one row's gain. */
    @ParameterizedTest
    @CsvSource({"1, 0.5, 0", "0.5, 1, 1"})
    void theLiNamesTheStrongerLayer(double first, double second, int li) {
        TestScheme scheme = scheme("bs.antennas=2; feedback.ranks=[2]; feedback.layer_indicator=true; "
                + "feedback.pmi_format=wideband; feedback.cqi_format=wideband");
        ZMatrixRMaj h = new ZMatrixRMaj(4, 2);
        h.setReal(0, 0, first);
        h.setReal(0, 1, first);
        h.setReal(1, 0, second);
        h.setReal(1, 1, -second);
        Bits bits = reportOn(scheme, h).pack().bits();
        // With one rank there is no RI, so the LI comes first, and then the index and the CQI.
        assertThat(bits.length()).isEqualTo(1 + 1 + 4);
        assertThat(bits.slice(0, 2).toString()).isEqualTo(li + "0");
    }

    /** Resource k weights the four antennas of each port with column k of the DFT matrix. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void theCriNamesTheResourceWithTheBestBeamAndTheBsSendsOnIt(int best) {
        TestScheme scheme = scheme("bs.antennas=8; feedback.csi_rs_resources=4; feedback.max_rank=1");
        ZMatrixRMaj h = Matrices.ofPhases(4, 8, 1, (rx, antenna) -> -antenna * best / 4.0);
        Report report = reportOn(scheme, h);
        assertThat(report.pack().bits().number(0, 2)).isEqualTo(best);
        ZMatrixRMaj w = received(scheme, report).precoders().get(0);
        // Each of the four receive antennas has the full gain of eight.
        assertThat(Matrices.power(Matrices.times(h, w))).isCloseTo(4 * 8, within(1e-6));
    }

    /**
     * A periodic report needs 4 ms, or 5 with a CRI (TS 38.214, 5.2.2.5). An aperiodic one needs the slots that hold 2 symbols
     * of request and Z more (table 5.4-2): Z is 22 or 33 for a wideband report on up to four ports, and else 40 or 72.
     */
    @ParameterizedTest
    @CsvSource({
        "15, periodic, subband, 1, 4",
        "30, periodic, wideband, 1, 8",
        "30, periodic, wideband, 2, 10",
        "15, aperiodic, wideband, 1, 2",
        "30, aperiodic, wideband, 1, 3",
        "15, aperiodic, subband, 1, 3",
        "30, aperiodic, subband, 1, 6",
        "30, aperiodic, wideband, 2, 6"
    })
    void aForbiddenDelayIsRefusedWithTheLeastThatIsAllowed(
            int spacingKhz, String reporting, String format, int resources, int leastSlots) {
        String keys = "carrier.subcarrier_spacing=" + spacingKhz + "kHz; feedback.reporting=" + reporting
                + "; feedback.pmi_format=" + format + "; feedback.cqi_format=" + format
                + "; feedback.max_rank=2; feedback.csi_rs_resources=" + resources + "; feedback.delay=";
        assertThat(scenario(keys + leastSlots + " slots").shortestDelaySubframes())
                .isEqualTo(leastSlots);
        assertThatThrownBy(() -> scenario(keys + (leastSlots - 1) + " slots"))
                .hasMessageContaining("feedback.delay")
                .hasMessageFindingMatch("(from|least) " + leastSlots + " ?slots");
    }

    /** Part 1 has 30 bits and a CRC of 11, in 118 coded ones. Part 2 has 29 bits, in 116. */
    @Test
    void eachPartHasItsOwnCodeAndALostOneLosesTheReport() {
        TestScheme scheme = scheme("feedback.max_rank=1");
        Report report = scheme.reporter().report(scheme.observation(0));
        Bits plain = report.pack().bits();
        Bits first = new UciCode(30, 118).encode(plain.slice(0, 30));
        Bits second = new UciCode(29, 116).encode(plain.slice(30, 59));
        assertThat(CODING.encode(report).bits()).isEqualTo(first.then(second));

        Bits dented = Bits.of(118, i -> first.get(i) != (i % 20 == 0)).then(second);
        assertThat(decode(dented, report).fields())
                .isEqualTo(decode(first.then(second), report).fields());
        assertThat(decode(dented, report).rejection()).isEmpty();

        Draws noise = TestScheme.KEY.draws("noise", 0);
        UnpackedReport withoutFirst =
                decode(Bits.of(118, i -> noise.chance(0.5)).then(second), report);
        assertThat(withoutFirst.rejection()).contains("CRC of part 1 failed");
        assertThat(withoutFirst.fields()).isEqualTo(new Fields());
        assertThat(decode(first.then(Bits.of(116, i -> noise.chance(0.5))), report)
                        .rejection())
                .contains("CRC of part 2 failed");
    }

    /** With a wideband CQI, part 1 is the RI and 4 bits in the block code, which has no CRC to show that it is wrong. */
    @ParameterizedTest
    @ValueSource(strings = {"wideband", "subband"})
    void aWrongRiThatIsAcceptedGarblesPartTwo(String pmiFormat) {
        TestScheme scheme = scheme("bs.antennas=8; feedback.max_rank=2; feedback.reporting=aperiodic; "
                + "feedback.cqi_format=wideband; feedback.pmi_format=" + pmiFormat);
        Report report = scheme.reporter().report(scheme.observation(0));
        Bits plain = report.pack().bits();
        Bits coded = CODING.encode(report).bits();
        Bits otherRank = Bits.of(5, i -> plain.get(i) != (i == 0));
        UnpackedReport read =
                decode(new UciCode(5, 32).encode(otherRank).then(coded.slice(32, coded.length())), report);

        assertThat(read.part(0).stream().filter(field -> field.name().equals(NrLayout.RI)))
                .singleElement()
                .matches(field -> field.value() == otherRank.number(0, 1));
        if (pmiFormat.equals("subband")) {
            // The ranks have 4 + 13 x 2 and 6 + 13 bits, and so different polar codes.
            assertThat(read.rejection()).contains("CRC of part 2 failed");
        } else {
            // The ranks have 4 + 2 and 6 + 1 bits, again without a CRC, and are read as fields of the wrong rank.
            assertThat(read.rejection()).isEmpty();
            assertThat(read.partBits(1)).isEqualTo(13 - (plain.length() - 5));
        }
    }
}
