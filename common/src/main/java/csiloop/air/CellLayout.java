package csiloop.air;

import csiloop.channel.ChannelModel;
import csiloop.channel.Fading;
import csiloop.channel.LinkGeometry;
import csiloop.math.Draws;
import csiloop.math.Kernels;
import csiloop.math.Logs;
import csiloop.math.RandomKey;
import csiloop.radio.Carrier;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.ArrayList;
import java.util.List;

/**
 * Many cells with omnidirectional antennas: where UEs stand, and how strongly each site reaches them.
 *
 * @param snrAt1mDb the mean SNR of a site 1 m away, before shadowing
 * @param shadowingCorrelation between the shadowing of one UE's links to two sites
 * @param faintShare a UE's weakest links do not fade, if together they are at most this share of its noise and
 *     interference
 */
public record CellLayout(
        Hexagons hexagons,
        double siteDistanceM,
        double minDistanceM,
        double snrAt1mDb,
        double pathLossExponent,
        double shadowingDb,
        double shadowingCorrelation,
        double faintShare) {
    private static final double THERMAL_NOISE_DBM_PER_HZ = -174;

    /** One site as a UE hears it: its mean power at each antenna over the thermal noise, and the link's geometry. */
    public record Site(double snr, LinkGeometry geometry) {}

    /** Reads the keys that only many cells have. The defaults are those of the circular-array paper's Table I. */
    public static CellLayout read(int cells, Section layout, Section bs, Section ue, Carrier carrier) {
        double siteDistanceM = layout.quantity("site_distance", Unit.M, 150, 10, 100_000);
        double minDistanceM =
                layout.quantity("min_distance", Unit.M, Math.min(10, siteDistanceM / 4), 1, siteDistanceM / 4);
        double usualLossDb = Math.round(100 * (22.7 + 2.6 * Logs.toDb(carrier.frequencyHz() / 1e9))) / 100.0;
        double lossDb = layout.quantity("path_loss_at_1m", Unit.DB, usualLossDb, -20, 150);
        double exponent = layout.quantity("path_loss_exponent", Unit.NONE, 3.67, 1.5, 6);
        lossDb += layout.quantity("penetration_loss", Unit.DB, 20, 0, 60);
        double shadowingDb = layout.quantity("shadowing", Unit.DB, 10, 0, 20);
        double correlation = layout.fraction("shadowing_correlation", 0.5);
        double faintShare = layout.quantity("faint_share", Unit.FRACTION, 0.05, 0, 0.5);
        double powerDbm = bs.quantity("power", Unit.DBM, 24, -30, 70) + bs.quantity("gain", Unit.DBI, 5, -20, 40);
        double noiseDbm = THERMAL_NOISE_DBM_PER_HZ
                + Logs.toDb(carrier.grid().occupiedHz())
                + ue.quantity("noise_figure", Unit.DB, 7, 0, 30);
        return new CellLayout(
                new Hexagons(cells == 7 ? 1 : 2),
                siteDistanceM,
                minDistanceM,
                powerDbm - lossDb - noiseDbm,
                exponent,
                shadowingDb,
                correlation,
                faintShare);
    }

    public int cells() {
        return hexagons.sites().size();
    }

    /**
     * Drops a UE, and gives each site as it hears it. Position and shadowing are drawn over the whole plane until its own
     * cell is the strongest, so each cell has as many UEs as the next, and any process can place any UE by itself.
     */
    public List<Site> place(RandomKey key, int ue, int cell) {
        Draws draws = key.draws("placement", ue);
        while (true) {
            Hexagons.Point position = hexagons.draw(draws);
            double shared = Math.sqrt(shadowingCorrelation) * draws.normal();
            List<Site> sites = new ArrayList<>();
            boolean valid = true;
            for (int other = 0; other < cells(); other++) {
                Hexagons.Point step = hexagons.stepFrom(other, position);
                double distanceM = step.length() * siteDistanceM;
                double shadowing = shared + Math.sqrt(1 - shadowingCorrelation) * draws.normal();
                double snrDb = snrAt1mDb - pathLossExponent * Logs.toDb(distanceM) + shadowingDb * shadowing;
                sites.add(new Site(
                        Logs.fromDb(snrDb), new LinkGeometry(StrictMath.atan2(step.y(), step.x()), shadowing)));
                valid &= distanceM >= minDistanceM;
            }
            if (valid && sites.stream().allMatch(site -> site.snr <= sites.get(cell).snr)) {
                return sites;
            }
        }
    }

    /** The fading from one site to one UE. */
    public Fading link(ChannelModel model, RandomKey key, int ue, int cell, List<Site> sites, Kernels kernels) {
        return model.link(key, ue * cells() + cell, sites.get(cell).geometry, kernels);
    }
}
