package csiloop.channel.uma;

import csiloop.channel.Fading;
import csiloop.channel.Propagation;
import csiloop.channel.fading.PanelFading;
import csiloop.math.Draws;
import csiloop.math.Kernels;
import csiloop.math.Logs;
import csiloop.math.RandomKey;
import java.util.List;

/** From one sector to one user. It draws its rays anew when they are needed, since most links never fade. */
public final class UmaLink implements Propagation.Link {
    private final UmaModel model;
    private final RandomKey key;
    private final Propagation.Spot spot;
    private final double bearingRad;
    private final double antennaGain;
    private final double pathGainDb;

    UmaLink(
            UmaModel model,
            RandomKey key,
            Propagation.Spot spot,
            double bearingRad,
            double antennaGain,
            double pathGainDb) {
        this.model = model;
        this.key = key;
        this.spot = spot;
        this.bearingRad = bearingRad;
        this.antennaGain = antennaGain;
        this.pathGainDb = pathGainDb;
    }

    /** Those of its site, which all its sectors share. */
    public List<Ray> rays() {
        return model.rays(key, spot);
    }

    /** The mean power that its antennas take from the rays. */
    public double antennaGain() {
        return antennaGain;
    }

    @Override
    public double gainDb() {
        return pathGainDb + Logs.toDb(antennaGain);
    }

    @Override
    public Fading fading(Kernels kernels) {
        Users.User user = model.users().draw(key, spot.user());
        Draws draws =
                key.draws("uma-phases", spot.user(), 360L * spot.site() + Math.round(StrictMath.toDegrees(bearingRad)));
        return PanelFading.of(
                rays().stream()
                        .map(ray -> model.antennas().received(ray, bearingRad, user, 1 / antennaGain, draws))
                        .toList(),
                model.carrier(),
                kernels);
    }
}
