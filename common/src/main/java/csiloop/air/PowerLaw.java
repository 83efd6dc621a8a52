package csiloop.air;

import csiloop.channel.ChannelModel;
import csiloop.channel.Fading;
import csiloop.channel.LinkGeometry;
import csiloop.channel.Propagation;
import csiloop.math.Draws;
import csiloop.math.Kernels;
import csiloop.math.Logs;
import csiloop.math.RandomKey;
import csiloop.radio.Carrier;
import csiloop.radio.PortPattern;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.ArrayList;
import java.util.List;

/**
 * Path loss and shadowing for the channel models that have none. A sector's pattern counts in azimuth only, along the straight line.
 *
 * @param snrAt1mDb the mean SNR of a site 1 m away, before shadowing
 * @param shadowingCorrelation between the shadowing of one UE's links to two sites
 */
public record PowerLaw(
        CellLayout layout, double snrAt1mDb, double exponent, double shadowingDb, double shadowingCorrelation) {
    private record Link(double gainDb, ChannelModel model, RandomKey key, int number, LinkGeometry geometry)
            implements Propagation.Link {
        @Override
        public Fading fading(Kernels kernels) {
            return model.link(key, number, geometry, kernels);
        }
    }

    /** The defaults are those of the circular-array paper's Table I. */
    public static PowerLaw read(CellLayout layout, Section root, Carrier carrier) {
        Section settings = root.section("layout");
        double usualLossDb = Math.round(100 * (22.7 + 2.6 * Logs.toDb(carrier.frequencyHz() / 1e9))) / 100.0;
        double lossDb = settings.quantity("path_loss_at_1m", Unit.DB, usualLossDb, -20, 150);
        double exponent = settings.quantity("path_loss_exponent", Unit.NONE, 3.67, 1.5, 6);
        lossDb += settings.quantity("penetration_loss", Unit.DB, 20, 0, 60);
        double radiatedDbm = layout.powerDbm() + root.section("bs").quantity("gain", Unit.DBI, 5, -20, 40);
        return new PowerLaw(
                layout,
                radiatedDbm - lossDb - layout.noiseDbm(),
                exponent,
                settings.quantity("shadowing", Unit.DB, 10, 0, 20),
                settings.fraction("shadowing_correlation", 0.5));
    }

    /** Position and shadowing are drawn over the whole plane until the UE's own cell is the strongest. */
    public Placement place(ChannelModel model, RandomKey key, int ue, int cell) {
        Draws draws = key.draws("placement", ue);
        while (true) {
            Hexagons.Point position = layout.hexagons().draw(draws);
            double shared = Math.sqrt(shadowingCorrelation) * draws.normal();
            List<Placement.Heard> heard = new ArrayList<>();
            boolean valid = true;
            for (int site = 0; site < layout.hexagons().sites().size(); site++) {
                Hexagons.Point step = layout.hexagons().stepFrom(site, position);
                double distanceM = step.length() * layout.siteDistanceM();
                double shadowing = shared + Math.sqrt(1 - shadowingCorrelation) * draws.normal();
                double siteSnrDb = snrAt1mDb - exponent * Logs.toDb(distanceM) + shadowingDb * shadowing;
                for (double bearingRad : CellLayout.bearingsRad(layout.sectors())) {
                    double azimuthRad = StrictMath.atan2(step.y(), step.x()) - bearingRad;
                    double snrDb = siteSnrDb - (layout.sectors() > 1 ? PortPattern.attenuationDb(azimuthRad, 0) : 0);
                    double gainDb = snrDb + layout.noiseDbm() - layout.powerDbm();
                    heard.add(new Placement.Heard(
                            Logs.fromDb(snrDb),
                            new Link(
                                    gainDb,
                                    model,
                                    key,
                                    ue * layout.cells() + heard.size(),
                                    new LinkGeometry(azimuthRad, shadowing))));
                }
                valid &= distanceM >= layout.minDistanceM();
            }
            if (valid
                    && heard.stream()
                            .allMatch(other -> other.snr() <= heard.get(cell).snr())) {
                return layout.placement(position, cell, heard);
            }
        }
    }
}
