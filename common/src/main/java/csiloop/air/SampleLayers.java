package csiloop.air;

import csiloop.math.FloatMatrix;
import csiloop.v1.PrecodedSpan;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The layers that one cell sends at one frequency sample. They are kept in the order of UE ids, so that sums repeat. */
final class SampleLayers {
    static final SampleLayers SILENT = new SampleLayers(new Beam[0]);

    private static final FloatMatrix NO_LAYERS = FloatMatrix.zeros(0, 0);

    /** One UE's layers. */
    record Beam(int ue, int rank, PrecodedSpan span) {}

    private final Beam[] beams;

    /** Any thread may be the first to need it. */
    private volatile @Nullable FloatMatrix layers;

    private SampleLayers(Beam[] beams) {
        this.beams = beams;
    }

    SampleLayers with(Beam beam) {
        Beam[] more = Arrays.copyOf(beams, beams.length + 1);
        int at = beams.length;
        for (; at > 0 && beams[at - 1].ue > beam.ue; at--) {
            more[at] = beams[at - 1];
        }
        more[at] = beam;
        return new SampleLayers(more);
    }

    int layerCount() {
        int count = 0;
        for (Beam beam : beams) {
            count += beam.rank;
        }
        return count;
    }

    /** The column of {@link #layers} at which a UE's own begin. */
    int firstLayerOf(int ue) {
        int first = 0;
        for (int i = 0; beams[i].ue != ue; i++) {
            first += beams[i].rank;
        }
        return first;
    }

    /** Ports x layers. */
    FloatMatrix layers() {
        if (beams.length == 0) {
            return NO_LAYERS;
        }
        FloatMatrix known = layers;
        if (known == null) {
            known = sideBySide();
            layers = known;
        }
        return known;
    }

    private FloatMatrix sideBySide() {
        FloatMatrix all = FloatMatrix.zeros(beams[0].span.getPrecoderCount() / (2 * beams[0].rank), layerCount());
        int first = 0;
        for (Beam beam : beams) {
            for (int port = 0, next = 0; port < all.rows(); port++) {
                for (int at = all.index(port, first), end = at + beam.rank; at != end; at++) {
                    all.re()[at] = beam.span.getPrecoder(next++);
                    all.im()[at] = beam.span.getPrecoder(next++);
                }
            }
            first += beam.rank;
        }
        return all;
    }
}
