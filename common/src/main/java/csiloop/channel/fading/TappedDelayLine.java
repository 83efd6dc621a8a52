package csiloop.channel.fading;

import csiloop.channel.ChannelModel;
import csiloop.channel.Fading;
import csiloop.math.Draws;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import csiloop.radio.Carrier;
import csiloop.settings.Numerology;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * Independent Rayleigh taps with the classical Doppler spectrum and one spatial correlation. Each tap of each antenna
 * pair is its own sum of sinusoids, so the statistics hold along one link as well as across links.
 */
public final class TappedDelayLine implements ChannelModel {
    private static final int MAX_SINUSOIDS_PER_TAP = 32;
    private static final int MIN_SINUSOIDS_PER_TAP = 4;

    /** Each frequency sees the sinusoids of all taps, so a line of many taps needs few in each. */
    private static final int ENOUGH_SINUSOIDS = 256;

    /** The powers of a line's taps sum to 1. */
    public record Tap(double delayS, double power) {}

    private final List<Tap> taps;
    private final ZMatrixRMaj colouring;
    private final double dopplerHz;
    private final Numerology numerology;
    private final Steering steering;
    private final int pairs;
    private final int perTap;

    /** Row i is sqrt(power of tap i / perTap) throughout. */
    private final FloatMatrix weights;

    private final FloatMatrix toFrequency;

    /** For a colouring C, the entries of a tap, with H[r][t] at r * tx + t, have the covariance C C^H. */
    public TappedDelayLine(
            List<Tap> taps, ZMatrixRMaj colouring, Steering steering, double dopplerHz, Carrier carrier) {
        this.taps = List.copyOf(taps);
        this.colouring = colouring.copy();
        this.dopplerHz = dopplerHz;
        this.steering = steering;
        numerology = carrier.numerology();
        pairs = colouring.numRows;
        perTap = Math.max(MIN_SINUSOIDS_PER_TAP, Math.min(MAX_SINUSOIDS_PER_TAP, ENOUGH_SINUSOIDS / taps.size()));
        weights = FloatMatrix.zeros(taps.size(), perTap);
        for (int tap = 0; tap < taps.size(); tap++) {
            for (int n = 0; n < perTap; n++) {
                weights.set(tap, n, Math.sqrt(taps.get(tap).power() / perTap), 0);
            }
        }

        toFrequency = TapFading.toFrequency(carrier.grid(), taps, Tap::delayS);
    }

    @Override
    public Fading link(RandomKey key, int link, Kernels kernels) {
        Draws draws = key.draws("tapped-delay-line", link);
        Sinusoids sinusoids = new Sinusoids(taps.size() * perTap, pairs, numerology);
        for (int pair = 0; pair < pairs; pair++) {
            for (int row = 0; row < taps.size() * perTap; row++) {
                // One angle in each equal slice of a half circle. The other half would repeat the same frequencies.
                double arrivalRad = Math.PI * (row % perTap + draws.uniform()) / perTap;
                sinusoids.set(row, pair, dopplerHz * StrictMath.cos(arrivalRad), draws.uniform());
            }
        }
        return new Link(sinusoids, steering.turned(colouring, key.draws("steering", link)), kernels);
    }

    @Override
    public long linkBytes(int pairs) {
        // A sinusoid has a phase, a step and a complex value, a tap two values, and each link its own colouring.
        return (16L * perTap + 16) * taps.size() * pairs + 8L * pairs * pairs;
    }

    @Override
    public long sharedBytes() {
        return 8L * toFrequency.rows() * toFrequency.columns() + 16L * pairs * pairs;
    }

    /** One link's sinusoids and scratch space. */
    private final class Link extends TapFading {
        private final Sinusoids sinusoids;
        private final FloatMatrix colouringTransposed;

        /** For each tap, a row (1 x pairs) = its weights (1 x perTap) its phasors (perTap x pairs). */
        private final FloatMatrix white = FloatMatrix.zeros(taps.size(), pairs);

        private Link(Sinusoids sinusoids, ZMatrixRMaj steered, Kernels kernels) {
            super(toFrequency, pairs, dopplerHz, numerology, kernels);
            colouringTransposed = FloatMatrix.of(CommonOps_ZDRM.transpose(steered, null));
            this.sinusoids = sinusoids;
        }

        @Override
        void evaluateTaps(int subframe) {
            sinusoids.evaluate(subframe, kernels);
            kernels.multiplyEach(weights, sinusoids.values(), white);
            kernels.multiply(white, colouringTransposed, byTap);
        }
    }
}
