package csiloop.air;

import csiloop.math.Logs;
import csiloop.radio.Carrier;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.List;

/**
 * Sites with one or three sectors, each of which is a cell. Site s has the cells from s x sectors on.
 *
 * @param powerDbm of one cell, over the whole band
 * @param noiseDbm at one UE antenna
 * @param faintShare a UE's weakest links do not fade, if together they are at most this share of its noise and interference
 */
public record CellLayout(
        Hexagons hexagons,
        int sectors,
        double siteDistanceM,
        double minDistanceM,
        double powerDbm,
        double noiseDbm,
        double faintShare) {
    private static final double THERMAL_NOISE_DBM_PER_HZ = -174;

    /** Reads the keys that only many cells have. The defaults are those of TR 38.901's calibration, or else of the circular-array paper. */
    public static CellLayout read(int cells, int sectors, boolean urban, Section root, Carrier carrier) {
        Section layout = root.section("layout");
        double siteDistanceM =
                layout.quantity("site_distance", Unit.M, urban ? 500 : 150, urban ? 40 : 10, urban ? 5000 : 100_000);
        return new CellLayout(
                Hexagons.of(cells / sectors),
                sectors,
                siteDistanceM,
                layout.quantity(
                        "min_distance",
                        Unit.M,
                        Math.min(urban ? 35 : 10, siteDistanceM / 4),
                        urban ? 10 : 1,
                        siteDistanceM / 4),
                root.section("bs").quantity("power", Unit.DBM, urban ? 49 : 24, -30, 70),
                THERMAL_NOISE_DBM_PER_HZ
                        + Logs.toDb(carrier.grid().occupiedHz())
                        + root.section("ue").quantity("noise_figure", Unit.DB, urban ? 9 : 7, 0, 30),
                layout.quantity("faint_share", Unit.FRACTION, 0.05, 0, 0.5));
    }

    /** Where each sector of a site points. Azimuth 0 points at a neighbouring site. */
    public static List<Double> bearingsRad(int sectors) {
        return sectors == 1 ? List.of(0.0) : List.of(Math.PI / 6, 5 * Math.PI / 6, 3 * Math.PI / 2);
    }

    public int cells() {
        return hexagons.sites().size() * sectors;
    }

    /** A UE at this position, in site distances, that hears each cell so. */
    Placement placement(Hexagons.Point position, int cell, List<Placement.Heard> heard) {
        Hexagons.Point near = hexagons.sites().get(cell / sectors).plus(1, hexagons.stepFrom(cell / sectors, position));
        return new Placement(
                near.x() * siteDistanceM,
                near.y() * siteDistanceM,
                cell,
                heard,
                powerDbm - noiseDbm - Logs.toDb(heard.get(cell).snr()));
    }
}
