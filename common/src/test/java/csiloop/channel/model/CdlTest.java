package csiloop.channel.model;

import static csiloop.channel.TestChannel.assertNear;
import static csiloop.channel.TestChannel.correlation;
import static org.assertj.core.api.Assertions.assertThat;

import csiloop.channel.TestChannel;
import csiloop.codebook.NrType1Kind;
import csiloop.math.Logs;
import csiloop.radio.AntennaArray;
import csiloop.radio.PortPattern;
import csiloop.radio.Response;
import csiloop.scenario.Deployment;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import csiloop.settings.Table;
import java.util.List;
import org.ejml.data.Complex_F64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each correlation of the generated channel against the mean of a plane wave's phase over the table's rays. */
class CdlTest {
    private static final double[] OFFSETS = {
        0.0447, 0.1413, 0.2492, 0.3715, 0.5129, 0.6797, 0.8844, 1.1481, 1.5195, 2.1551
    };

    /**
     * E exp(j 2 pi d . direction) at one end: "d" for departure or "a" for arrival. The displacement d has a
     * horizontal part towards an azimuth and a vertical part, in wavelengths.
     */
    private static Complex_F64 theory(String model, String end, double across, double towardsDeg, double up) {
        Table.Row spreads = Table.load("cdl-spreads").where("model", model).get(0);
        Complex_F64 sum = new Complex_F64();
        double total = 0;
        for (Table.Row row : Table.load("cdl-clusters").where("model", model)) {
            double power = Logs.fromDb(row.number("power_db"));
            double width = row.text("kind").equals("los") ? 0 : 1;
            for (int i = 0; i < 400; i++) {
                double azimuth = StrictMath.toRadians(row.number("ao" + end + "_deg")
                        + width * spreads.number("c_as" + end + "_deg") * offset(i / 20)
                        - towardsDeg);
                double zenith = StrictMath.toRadians(row.number("zo" + end + "_deg")
                        + width * spreads.number("c_zs" + end + "_deg") * offset(i % 20));
                double turns = across * StrictMath.sin(zenith) * StrictMath.cos(azimuth) + up * StrictMath.cos(zenith);
                sum.real += power * StrictMath.cos(2 * Math.PI * turns);
                sum.imaginary += power * StrictMath.sin(2 * Math.PI * turns);
                total += power;
            }
        }
        return new Complex_F64(sum.real / total, sum.imaginary / total);
    }

    private static double offset(int ray) {
        return ray < 10 ? OFFSETS[ray] : -OFFSETS[ray - 10];
    }

    private static void assertAgrees(Complex_F64 measured, Complex_F64 theory) {
        assertNear(measured, theory.real, theory.imaginary, 0.04);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cdl-a", "cdl-b", "cdl-c", "cdl-d", "cdl-e"})
    void spatialCorrelationOnAPanelFollowsTheAngles(String model) {
        List<Response> h = TestChannel.of(
                        2,
                        6,
                        "carrier: {subbands: 1}, bs: {array: planar, row_spacing: 0.8}, channel: {model: " + model
                                + ", bearing: 20deg, orientation: 50deg}")
                .acrossLinksAndTime(80, 100);
        // Three columns of two rows. Each array's line lies at a right angle to its broadside.
        assertAgrees(correlation(h, 1, 0), theory(model, "d", 0, 0, 0.8));
        assertAgrees(correlation(h, 2, 0), theory(model, "d", 0.5, 70, 0));
        assertAgrees(correlation(h, 5, 0), theory(model, "d", 1, 70, 0.8));
        assertAgrees(correlation(h, 6, 0), theory(model, "a", 0.5, 140, 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"cdl-a", "cdl-b", "cdl-c", "cdl-d", "cdl-e"})
    void timeCorrelationFollowsTheArrivalsAndTheHeading(String model) {
        TestChannel channel =
                TestChannel.of(1, 2, "carrier: {subbands: 1}, channel: {model: " + model + ", heading: 65deg}");
        for (int lag : new int[] {4, 12, 30}) {
            assertAgrees(channel.timeCorrelation(50, 100, lag), theory(model, "a", 50e-3 * lag, 65, 0));
        }
    }

    /** The +45 and -45 degree elements share the vertical field, and have opposite horizontal ones. */
    @ParameterizedTest
    @CsvSource({"cdl-a, 10", "cdl-b, 8", "cdl-c, 7", "'cdl-c, xpr: 3dB', 3"})
    void slantsCorrelateAsTheCrossPolarRatioSays(String model, double xprDb) {
        List<Response> h = TestChannel.of(
                        2, 2, "carrier: {subbands: 1}, bs: {array: cross-polar}, channel: {model: " + model + "}")
                .acrossLinksAndTime(80, 100);
        double expected = (Logs.fromDb(xprDb) - 1) / (Logs.fromDb(xprDb) + 1);
        assertNear(correlation(h, 0, 1), expected, 0, 0.04);
        assertNear(correlation(h, 2, 3), -expected, 0, 0.04);
    }

    @Test
    void bearingsFillTheSector() {
        Complex_F64 mean =
                correlation(24, i -> theory("cdl-d", "d", 0.5, 90 - (5 * i - 57.5), 0), i -> new Complex_F64(1, 0));
        List<Response> h = TestChannel.of(1, 2, "carrier: {subbands: 1}, channel: {model: cdl-d}")
                .acrossLinksAndTime(800, 3);
        assertNear(correlation(h, 1, 0), mean.real, mean.imaginary, 0.07);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        bs.rows=2                 | 4 | 2
        bs.rows=1                 | 8 | 1
        bs.rows=2 feedback.n2=1   | 8 | 1
        bs.rows=4 bs.antennas=32  | 4 | 4
        """)
    void nrType1TakesItsPanelFromTheArray(String assignments, int n1, int n2) {
        Section root = Settings.ofText("{bs: {antennas: 16, array: cross-polar}, channel: {model: cdl-c}}", "test")
                .with(List.of(assignments.split(" ", -1)))
                .read();
        new NrType1Kind()
                .read(
                        "nr-type1",
                        root.section("feedback"),
                        Deployment.read(root).bsAntennas());
        assertThat(root.section("feedback").toMap())
                .containsEntry("n1", "" + n1)
                .containsEntry("n2", "" + n2);
    }

    @Test
    void crossPolarPanelCountsSlantThenColumnThenRow() {
        AntennaArray panel = AntennaArray.readPanel(
                Settings.ofText("{array: cross-polar, rows: 2}", "test").read(),
                12,
                AntennaArray.Shape.ULA,
                PortPattern.ISOTROPIC);
        assertThat(panel.rows()).isEqualTo(2);
        assertThat(panel.elements().get(1)).isEqualTo(new AntennaArray.Element(0, 0, 0.5, Math.PI / 4));
        assertThat(panel.elements().get(4)).isEqualTo(new AntennaArray.Element(0, 1, 0, Math.PI / 4));
        assertThat(panel.elements().get(9)).isEqualTo(new AntennaArray.Element(0, 0.5, 0.5, -Math.PI / 4));
    }
}
