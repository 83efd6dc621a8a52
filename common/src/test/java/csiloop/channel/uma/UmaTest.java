package csiloop.channel.uma;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.air.UeRadio;
import csiloop.channel.Fading;
import csiloop.channel.Propagation;
import csiloop.channel.fading.PanelFading;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.radio.AntennaArray;
import csiloop.radio.Band;
import csiloop.radio.Carrier;
import csiloop.radio.Direction;
import csiloop.radio.Grid;
import csiloop.radio.PortPattern;
import csiloop.radio.Response;
import csiloop.scenario.Deployment;
import csiloop.settings.Settings;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the calibrations do not check. */
class UmaTest {
    private static final RandomKey KEY = new RandomKey(1, 0);
    private static final Carrier CARRIER = new Carrier(2e9, 1e7, 0, Grid.uniform(9e6, 2, 1));
    private static final List<Condition> CONDITIONS = Condition.all(6e9);
    private static final Antennas PAIRS = new Antennas(
            AntennaArray.crossPolar(4, 0.5, Math.PI / 4), PortPattern.ISOTROPIC, AntennaArray.crossPolar(2, 0.5, 0));

    private static Direction degrees(double azimuth, double zenith) {
        return new Direction(Math.toRadians(azimuth), Math.toRadians(zenith));
    }

    private static ZMatrixRMaj channel(Ray ray, double headingDeg, int subframe, int sample) {
        Users.User user = new Users.User(0, 0, 0, 0, Math.toRadians(headingDeg), 50);
        Response h = new Response(2, 2, 4);
        PanelFading.of(List.of(PAIRS.received(ray, 0, user, 1, KEY.draws("phases", 0))), CARRIER, Kernels.fastest())
                .evaluate(subframe, h);
        return h.stacked(new Band(sample, sample + 1));
    }

    private static double turns(ZMatrixRMaj a, int rowA, int columnA, ZMatrixRMaj b, int rowB, int columnB) {
        double radians = Math.atan2(a.getImag(rowA, columnA), a.getReal(rowA, columnA))
                - Math.atan2(b.getImag(rowB, columnB), b.getReal(rowB, columnB));
        return Math.IEEEremainder(radians / (2 * Math.PI), 1);
    }

    /** At 50 Hz, a ray from straight ahead turns by 0.05 in a millisecond. */
    @ParameterizedTest
    @CsvSource({"40, 90, 0.05", "220, 90, -0.05", "130, 90, 0", "40, 30, 0.025"})
    void aRayTurnsByTheSpeedTowardsIt(double azimuthDeg, double zenithDeg, double turns) {
        Ray ray = new Ray(0, 1, degrees(0, 90), degrees(azimuthDeg, zenithDeg), 0, true);
        assertThat(turns(channel(ray, 40, 1, 0), 0, 0, channel(ray, 40, 0, 0), 0, 0))
                .isCloseTo(turns, within(1e-5));
    }

    /** The two samples are 4.5 MHz apart, and the two columns half a wavelength. */
    @Test
    void aRayLagsByItsDelayAndLeadsAtTheNearerColumn() {
        Ray ray = new Ray(20e-9, 1, degrees(30, 90), degrees(0, 90), 0, true);
        ZMatrixRMaj low = channel(ray, 0, 0, 0);
        assertThat(turns(channel(ray, 0, 0, 1), 0, 0, low, 0, 0)).isCloseTo(-0.09, within(1e-5));
        assertThat(turns(low, 0, 1, low, 0, 0)).isCloseTo(0.25, within(1e-5));
    }

    /** Both slants have the same vertical field, and opposite horizontal ones. So a line of sight carries two equal layers. */
    @Test
    void theSecondPolarisationIsOrthogonalToTheFirst() {
        ZMatrixRMaj h = channel(new Ray(0, 1, degrees(0, 90), degrees(180, 90), 0, true), 0, 0, 0);
        assertThat(turns(h, 0, 2, h, 0, 0)).isCloseTo(0, within(1e-5));
        assertThat(Math.abs(turns(h, 1, 2, h, 1, 0))).isCloseTo(0.5, within(1e-5));
        assertThat(Matrices.power(Matrices.column(h, 2))).isCloseTo(1, within(1e-5));
    }

    /** A vertical port reaches the UE's horizontal antenna only across the polarisations. */
    @Test
    void aScatteredRayLeaksByItsCrossPolarRatio() {
        Antennas vertical = new Antennas(AntennaArray.linear(1, 0.5), PortPattern.ISOTROPIC, PAIRS.ue());
        Ray ray = new Ray(0, 1, degrees(0, 90), degrees(0, 90), 0.1, false);
        ZMatrixRMaj coupling = vertical.received(ray, 0, new Users.User(0, 0, 0, 0, 0, 0), 1, KEY.draws("phases", 0))
                .coupling();
        assertThat(Math.hypot(coupling.getReal(1, 0), coupling.getImag(1, 0))).isCloseTo(Math.sqrt(0.1), within(1e-9));
        assertThat(vertical.gain(List.of(ray), 0)).isCloseTo(0.55, within(1e-9));
    }

    /** Shadowing comes first among the parameters, so it has the table's distance by itself: 37, 50 and 7 m. */
    @ParameterizedTest
    @CsvSource({"0, 37, 4", "1, 50, 6", "2, 7, 7"})
    void shadowingFadesOverItsCorrelationDistance(int condition, double distanceM, double deviationDb) {
        for (double apart : new double[] {0, 0.5, 1, 3}) {
            double product = IntStream.range(0, 3000)
                    .mapToDouble(seed -> DoubleStream.of(0, apart * distanceM)
                            .map(step -> LargeScale.shadowingDb(
                                    new RandomKey(seed, 0),
                                    new Propagation.Spot(0, 0, 100 + 0.6 * step, 0.8 * step),
                                    1,
                                    CONDITIONS.get(condition)))
                            .reduce(1, (a, b) -> a * b))
                    .average()
                    .orElseThrow();
            assertThat(product / deviationDb / deviationDb).isCloseTo(Math.exp(-apart), within(0.07));
        }
    }

    /** Indoors, log DS is -0.5 of the shadowing's map (7 m) and sqrt(0.75) of its own (10 m). Another floor or site has other maps. */
    @ParameterizedTest
    @CsvSource({"0, 1, 0.3358", "0, 2, 0", "1, 1, 0"})
    void theDelaySpreadIsCorrelatedWithinOneSiteAndFloor(int site, int floor, double correlation) {
        Sight sight = new Sight(100, 0, 1.5, false);
        double product = IntStream.range(0, 2000)
                .mapToDouble(seed -> Stream.of(
                                LargeScale.draw(
                                        new RandomKey(seed, 0),
                                        new Propagation.Spot(0, 0, 100, 0),
                                        1,
                                        CONDITIONS.get(2),
                                        sight),
                                LargeScale.draw(
                                        new RandomKey(seed, 0),
                                        new Propagation.Spot(1, site, 110, 0),
                                        floor,
                                        CONDITIONS.get(2),
                                        sight))
                        .mapToDouble(scale -> (Math.log10(scale.delaySpreadS()) + 6.62) / 0.32)
                        .reduce(1, (a, b) -> a * b))
                .average()
                .orElseThrow();
        assertThat(product).isCloseTo(correlation, within(0.07));
    }

    @Test
    void theTablesGiveThePublishedChecks() {
        assertThat(CONDITIONS.stream()
                        .mapToDouble(each -> each.root().getReal(6, 6))
                        .toArray())
                .containsExactly(new double[] {0.13093, 0.50744, 0.46451}, within(1e-5));
        assertThat(new Sight(200, 0, 1.5, false).zenithShiftDeg(Math.log10(6))).isCloseTo(-3.175, within(1e-3));
        PortPattern port = new PortPattern(true, 4, 4, 0.5, Math.toRadians(12), 0);
        assertThat(20 * Math.log10(port.towards(degrees(0, 102)).amplitude())).isCloseTo(19.63, within(0.01));
    }

    /** Seen from the side, a panel that leans forwards by b has its polarisation turned by b. */
    @Test
    void aMechanicalTiltMovesThePeakAndTurnsThePolarisation() {
        PortPattern leaning = new PortPattern(true, 1, 1, 0.5, 0, Math.toRadians(10));
        assertThat(20 * Math.log10(leaning.towards(degrees(0, 100)).amplitude()))
                .isCloseTo(8, within(1e-9));
        assertThat(Math.toDegrees(leaning.towards(degrees(90, 90)).rotationRad()))
                .isCloseTo(10, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "channel.model=uma bs.mechanical_tilt=15deg bs.array=ula ue.antennas=1",
                "channel.model=uma bs.rows=2 bs.port_rows=4 ue.antennas=4",
                "channel.model=cdl-c bs.element=sector bs.port_rows=4"
            })
    void aLinkHasUnitMeanPower(String keys) {
        Deployment deployment = Deployment.read(Settings.empty()
                .with("ue.per_cell=150")
                .with("ue.speed=120")
                .with(List.of(keys.split(" ", -1)))
                .read());
        Response h = new Response(30, deployment.ues().get(0).antennas(), 8);
        double sum = 0;
        for (UeRadio ue : deployment.ues()) {
            Fading fading = ue.fading(KEY, Kernels.fastest());
            for (int subframe = 0; subframe < 400; subframe += 40) {
                fading.evaluate(subframe, h);
                sum += h.meanPower() / 1500;
            }
        }
        assertThat(sum).isCloseTo(1, within(0.04));
    }
}
