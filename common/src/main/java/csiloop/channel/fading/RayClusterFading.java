package csiloop.channel.fading;

import csiloop.math.Kernels;
import csiloop.radio.Carrier;
import csiloop.radio.Grid;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** H(t, f) = sum over clusters and their rays of gain exp(j 2 pi (doppler t - f delay)). */
public final class RayClusterFading extends TapFading {
    /** A plane wave. Its rx x tx gain holds its amplitude, its phase at time 0 and the responses of both arrays. */
    public record Ray(double dopplerHz, ZMatrixRMaj gain) {}

    /** Rays that share a delay. */
    public record Cluster(double delayS, List<Ray> rays) {}

    private final Sinusoids doppler;

    /** Each is for a run of clusters with equally many rays. */
    private final List<RaySums> sums = new ArrayList<>();

    public RayClusterFading(List<Cluster> clusters, Carrier carrier, Kernels kernels) {
        super(
                toFrequency(carrier.grid(), clusters, Cluster::delayS),
                pairs(clusters),
                clusters.stream()
                        .flatMap(cluster -> cluster.rays().stream())
                        .mapToDouble(ray -> Math.abs(ray.dopplerHz()))
                        .max()
                        .orElseThrow(),
                carrier.numerology(),
                kernels);
        List<Ray> rays =
                clusters.stream().flatMap(cluster -> cluster.rays().stream()).toList();
        doppler = new Sinusoids(1, rays.size(), carrier.numerology());
        for (int ray = 0; ray < rays.size(); ray++) {
            doppler.set(0, ray, rays.get(ray).dopplerHz(), 0);
        }
        for (int tap = 0, first = 0; tap < clusters.size(); ) {
            int each = clusters.get(tap).rays().size();
            int count = 1;
            while (tap + count < clusters.size()
                    && clusters.get(tap + count).rays().size() == each) {
                count++;
            }
            sums.add(RaySums.of(
                    rays.subList(first, first + count * each),
                    doppler.values().view(0, first, count, each, each),
                    byTap.rowRange(tap, count)));
            tap += count;
            first += count * each;
        }
    }

    /** About what one holds at most: a complex gain for each ray and pair, and a phase for each cluster and frequency. */
    public static long bytes(int clusters, int raysPerCluster, int pairs, Grid grid) {
        return 8L * clusters * ((long) raysPerCluster * pairs + grid.samples());
    }

    private static int pairs(List<Cluster> clusters) {
        return clusters.get(0).rays().get(0).gain().getNumElements();
    }

    @Override
    void evaluateTaps(int subframe) {
        doppler.evaluate(subframe, kernels);
        for (int run = 0; run < sums.size(); run++) {
            sums.get(run).evaluate(kernels);
        }
    }

    /** The formula in double precision, against which {@link #evaluate} is checked. */
    public static ZMatrixRMaj reference(List<Cluster> clusters, double timeS, double offsetHz) {
        ZMatrixRMaj h = clusters.get(0).rays().get(0).gain().createLike();
        for (Cluster cluster : clusters) {
            for (Ray ray : cluster.rays()) {
                double radians = 2 * Math.PI * (ray.dopplerHz() * timeS - offsetHz * cluster.delayS());
                ZMatrixRMaj term = ray.gain().copy();
                CommonOps_ZDRM.scale(StrictMath.cos(radians), StrictMath.sin(radians), term);
                CommonOps_ZDRM.add(h, term, h);
            }
        }
        return h;
    }
}
