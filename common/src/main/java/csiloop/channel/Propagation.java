package csiloop.channel;

import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import java.util.List;

/** A channel model that also gives the path loss of a layout, since its fading depends on the same draws. */
public interface Propagation extends ChannelModel {
    /** Where a user stands, as the step from one site. Equal users have the same height, building and motion. */
    record Spot(long user, int site, double xM, double yM) {}

    /** From one sector to one user. */
    interface Link {
        /** The mean over antenna pairs: antenna gains less path loss, penetration and shadowing. */
        double gainDb();

        /** With unit mean power. */
        Fading fading(Kernels kernels);
    }

    /** One for each of the site's sectors. */
    List<Link> links(RandomKey key, Spot spot, List<Double> bearingsRad);
}
