package csiloop.channel.model;

import csiloop.channel.ChannelModel;
import csiloop.channel.Fading;
import csiloop.channel.fading.Azimuth;
import csiloop.channel.fading.RayClusterFading;
import csiloop.channel.fading.RayClusterFading.Cluster;
import csiloop.channel.fading.RayClusterFading.Ray;
import csiloop.channel.fading.RayGains;
import csiloop.math.Draws;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import csiloop.radio.Carrier;
import csiloop.radio.Direction;
import csiloop.radio.PortPattern;
import csiloop.settings.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_ZDRM;

/** A clustered delay line of 3GPP TR 38.901, 7.7.1. */
record CdlModel(
        Profile profile, RayGains gains, PortPattern port, Placement placement, double dopplerHz, Carrier carrier)
        implements ChannelModel {
    static final int USUAL_RAYS = 20;

    /** The angles of a cluster's rays, in spreads. The standard's 20 sample a Laplace distribution, and so does any other number. */
    static double[] rayOffsets(int rays) {
        if (rays == USUAL_RAYS) {
            return Table.load("cdl-ray-offsets").rows().stream()
                    .mapToDouble(row -> row.number("offset"))
                    .toArray();
        }
        double[] quantiles = IntStream.range(0, rays)
                .mapToDouble(ray -> (2 * ray + 1.0) / rays - 1)
                .map(side -> -Math.signum(side) * StrictMath.log(1 - Math.abs(side)))
                .toArray();
        double spread =
                Math.sqrt(Arrays.stream(quantiles).map(each -> each * each).sum() / rays);
        return Arrays.stream(quantiles).map(each -> each / spread).toArray();
    }

    /** A model's rows of {@code cdl-clusters}, its row of {@code cdl-spreads}, and its {@link #rayOffsets}. */
    record Profile(List<Table.Row> clusters, Table.Row spreads, double delaySpreadS, double[] rayOffsets) {}

    /**
     * How a link stands towards the table.
     *
     * @param bearing is added to every azimuth of departure
     * @param orientation the broadside of the UE's array, among the table's azimuths of arrival
     * @param heading the UE's horizontal direction of travel, among the same
     */
    record Placement(Azimuth bearing, Azimuth orientation, Azimuth heading) {}

    @Override
    public Fading link(RandomKey key, int link, Kernels kernels) {
        Draws draws = key.draws("cdl", link);
        double bearingRad = placement.bearing().drawRad(draws);
        double orientationRad = placement.orientation().drawRad(draws);
        double headingRad = placement.heading().drawRad(draws) - orientationRad;
        double total = profile.clusters().stream().map(this::received).reduce(0.0, Double::sum);

        double radiated = 0;
        List<Cluster> clusters = new ArrayList<>();
        for (Table.Row row : profile.clusters()) {
            double[] aod = rayAnglesRad(row, "aod_deg", "c_asd_deg", draws);
            double[] aoa = rayAnglesRad(row, "aoa_deg", "c_asa_deg", draws);
            double[] zod = rayAnglesRad(row, "zod_deg", "c_zsd_deg", draws);
            double[] zoa = rayAnglesRad(row, "zoa_deg", "c_zsa_deg", draws);
            double power = received(row) / total / aod.length;
            List<Ray> rays = new ArrayList<>();
            for (int ray = 0; ray < aod.length; ray++) {
                Direction departure = new Direction(aod[ray] + bearingRad, zod[ray]);
                Direction arrival = new Direction(aoa[ray] - orientationRad, zoa[ray]);
                double amplitude = port.towards(departure).amplitude();
                double sent = power * amplitude * amplitude;
                radiated += sent;
                rays.add(new Ray(
                        dopplerHz * arrival.along(StrictMath.cos(headingRad), StrictMath.sin(headingRad), 0),
                        StandardProfile.isDirect(row)
                                ? gains.drawDirect(sent, departure, arrival, draws)
                                : gains.draw(sent, departure, arrival, draws)));
            }
            clusters.add(new Cluster(profile.delaySpreadS() * row.number("normalised_delay"), rays));
        }
        if (!port.equals(PortPattern.ISOTROPIC)) {
            // The pattern weights the rays, and the link keeps its unit mean power.
            double scale = 1 / Math.sqrt(radiated);
            clusters.forEach(cluster -> cluster.rays().forEach(ray -> CommonOps_ZDRM.scale(scale, 0, ray.gain())));
        }
        return new RayClusterFading(clusters, carrier, kernels);
    }

    @Override
    public long linkBytes(int pairs) {
        return RayClusterFading.bytes(profile.clusters().size(), profile.rayOffsets().length, pairs, carrier.grid());
    }

    /** Scattered rays also couple across polarisations, and the direct ray does not. */
    private double received(Table.Row row) {
        return StandardProfile.power(row) * (StandardProfile.isDirect(row) ? gains.copolarPower() : gains.meanPower());
    }

    /** One angle of each of a cluster's rays. The random order couples it at random with the other three. */
    private double[] rayAnglesRad(Table.Row row, String centre, String spread, Draws draws) {
        double centreDeg = row.number(centre);
        if (StandardProfile.isDirect(row)) {
            return new double[] {StrictMath.toRadians(centreDeg)};
        }
        double spreadDeg = profile.spreads().number(spread);
        return Arrays.stream(draws.permutation(profile.rayOffsets().length))
                .mapToDouble(ray -> StrictMath.toRadians(centreDeg + spreadDeg * profile.rayOffsets()[ray]))
                .toArray();
    }
}
