package csiloop.channel.fading;

import csiloop.air.UeRadio;
import csiloop.channel.Fading;
import csiloop.channel.TestChannel;
import csiloop.math.Kernels;
import csiloop.radio.Response;
import csiloop.scenario.Deployment;
import csiloop.scenario.Scenario;
import csiloop.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.Complex_F64;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A channel fades at the same pace in seconds on every NR carrier. */
class NrFadingTest {
    /** 15 m/s at a wavelength of 0.15 m. */
    private static final double DOPPLER_HZ = 100;

    /** Over UEs, antenna pairs, and instants about a second apart. */
    private static Complex_F64 autocorrelation(String model, int spacingKhz, int lagMs) {
        Deployment deployment = Scenario.read(Settings.empty()
                        .with(List.of(
                                "carrier.standard=nr",
                                "carrier.frequency=2GHz",
                                "carrier.bandwidth=5MHz",
                                "carrier.subcarrier_spacing=" + spacingKhz + "kHz",
                                "bs.antennas=2",
                                "ue.antennas=2",
                                "feedback.mode=nr",
                                "ue.per_cell=100",
                                "ue.speed=54km/h",
                                "channel.model=" + model))
                        .read())
                .deployment();
        List<Complex_F64> early = new ArrayList<>();
        List<Complex_F64> late = new ArrayList<>();
        Response h = new Response(deployment.carrier().grid().samples(), 2, 2);
        for (UeRadio ue : deployment.ues()) {
            Fading fading = ue.fading(deployment.key(0), Kernels.fastest());
            for (int ms = 0; ms < 20 * 997; ms += 997) {
                for (int lag : List.of(0, lagMs)) {
                    fading.evaluate((ms + lag) * spacingKhz / 15, h);
                    for (int pair = 0; pair < 4; pair++) {
                        (lag == 0 ? early : late).add(TestChannel.entry(h, 0, pair));
                    }
                }
            }
        }
        return TestChannel.correlation(early.size(), late::get, early::get);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 4, 6})
    void theAutocorrelationIsJ0OfTheLagInSeconds(int lagMs) {
        double expected = TestChannel.j0(2 * Math.PI * DOPPLER_HZ * lagMs * 1e-3);
        TestChannel.assertNear(autocorrelation("rayleigh", 15, lagMs), expected, 0, 0.04);
        TestChannel.assertNear(autocorrelation("rayleigh", 30, lagMs), expected, 0, 0.04);
    }

    /** A clustered channel has a Doppler spectrum of its own. The two grids sample it at slightly different frequencies. */
    @ParameterizedTest
    @ValueSource(ints = {2, 6})
    void aClusteredChannelHasTheSameAutocorrelationAtBothSpacings(int lagMs) {
        Complex_F64 narrow = autocorrelation("cdl-c", 15, lagMs);
        TestChannel.assertNear(autocorrelation("cdl-c", 30, lagMs), narrow.real, narrow.imaginary, 0.06);
    }
}
