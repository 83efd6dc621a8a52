package csiloop.channel.fading;

import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.radio.Carrier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ejml.data.ZMatrixRMaj;

/**
 * A sum of rays from a panel whose slants stand at the same places. A ray's gain is then its coupling, from each slant to each UE
 * antenna, times its phase at each place. Kept apart, the two need a fifth of the memory of {@link RayClusterFading}'s gains.
 */
public final class PanelFading extends TapFading {
    /**
     * A plane wave.
     *
     * @param coupling UE antennas x slants
     * @param placeTurns its phase lead at each place of the panel
     */
    public record Ray(double delayS, double dopplerHz, ZMatrixRMaj coupling, double[] placeTurns) {}

    /** The rays of one delay. Its couplings have a column for each, and its steering a row. All taps' {@code turned} share their room. */
    private record Tap(int firstRay, FloatMatrix couplings, FloatMatrix turned, FloatMatrix steering) {}

    private final Sinusoids doppler;
    private final List<Tap> taps = new ArrayList<>();

    private final FloatMatrix product;

    public static PanelFading of(List<Ray> rays, Carrier carrier, Kernels kernels) {
        Map<Double, List<Ray>> byDelay =
                rays.stream().collect(Collectors.groupingBy(Ray::delayS, TreeMap::new, Collectors.toList()));
        return new PanelFading(rays, List.copyOf(byDelay.values()), carrier, kernels);
    }

    private PanelFading(List<Ray> all, List<List<Ray>> byDelay, Carrier carrier, Kernels kernels) {
        super(
                toFrequency(carrier.grid(), byDelay, rays -> rays.get(0).delayS),
                all.get(0).coupling.getNumElements() * all.get(0).placeTurns.length,
                all.stream().mapToDouble(ray -> Math.abs(ray.dopplerHz)).max().orElseThrow(),
                carrier.numerology(),
                kernels);
        int rows = all.get(0).coupling.getNumElements();
        int places = all.get(0).placeTurns.length;
        doppler = new Sinusoids(1, all.size(), carrier.numerology());
        FloatMatrix turned = FloatMatrix.compact(
                rows, byDelay.stream().mapToInt(List::size).max().orElseThrow());
        int first = 0;
        for (List<Ray> rays : byDelay) {
            FloatMatrix couplings = FloatMatrix.compact(rows, rays.size());
            Sinusoids steering = new Sinusoids(rays.size(), places, carrier.numerology());
            for (int number = 0; number < rays.size(); number++) {
                Ray ray = rays.get(number);
                doppler.set(0, first + number, ray.dopplerHz, 0);
                for (int row = 0; row < rows; row++) {
                    couplings.set(row, number, ray.coupling.data[2 * row], ray.coupling.data[2 * row + 1]);
                }
                for (int place = 0; place < places; place++) {
                    steering.set(number, place, 0, ray.placeTurns[place]);
                }
            }
            steering.evaluate(0, kernels);
            taps.add(new Tap(first, couplings, turned.view(0, 0, rows, rays.size(), rays.size()), steering.values()));
            first += rays.size();
        }

        product = FloatMatrix.zeros(rows, places);
    }

    @Override
    void evaluateTaps(int subframe) {
        doppler.evaluate(subframe, kernels);
        for (int number = 0; number < taps.size(); number++) {
            Tap tap = taps.get(number);
            kernels.multiply(turn(tap), tap.steering, product);
            for (int row = 0, places = product.columns(); row < product.rows(); row++) {
                System.arraycopy(
                        product.re(), product.index(row, 0), byTap.re(), byTap.index(number, row * places), places);
                System.arraycopy(
                        product.im(), product.index(row, 0), byTap.im(), byTap.index(number, row * places), places);
            }
        }
    }

    /** Its couplings, each times its ray's Doppler phasor. */
    private FloatMatrix turn(Tap tap) {
        float[] re = tap.couplings.re();
        float[] im = tap.couplings.im();
        float[] cos = doppler.values().re();
        float[] sin = doppler.values().im();
        FloatMatrix turned = tap.turned;
        int rays = tap.couplings.columns();
        for (int at = 0; at < re.length; ) {
            for (int ray = tap.firstRay; ray < tap.firstRay + rays; ray++, at++) {
                turned.re()[at] = re[at] * cos[ray] - im[at] * sin[ray];
                turned.im()[at] = re[at] * sin[ray] + im[at] * cos[ray];
            }
        }
        return turned;
    }
}
