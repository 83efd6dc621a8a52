package csiloop.link;

import csiloop.math.Logs;
import csiloop.radio.Carrier;
import csiloop.radio.LteBandwidth;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** LTE's transport formats on one carrier, and the choice among them. One thread owns an instance. */
public final class LteFormats {
    private record Room(int samples, int layers) {}

    private final Carrier carrier;
    private final CqiTable table;
    private final Map<Room, List<LteFormat>> known = new HashMap<>();

    public LteFormats(Carrier carrier, CqiTable table) {
        this.carrier = carrier;
        this.table = table;
    }

    /** By MCS, for a block on so many frequency samples and layers. None if the tables do not reach that far. */
    public List<LteFormat> on(int samples, int layers) {
        int prbs = LteBandwidth.prbs(carrier.grid(), samples);
        if (prbs < 1 || prbs > LteMcs.MAX_PRBS || layers > LteMcs.MAX_LAYERS) {
            return List.of();
        }
        return known.computeIfAbsent(
                new Room(samples, layers),
                room -> IntStream.rangeClosed(0, LteMcs.HIGHEST)
                        .mapToObj(mcs ->
                                LteFormat.of(mcs, prbs, layers, samples * carrier.dataElementsPerSample(), table))
                        .toList());
    }

    /**
     * The largest block that fails at most one time in ten at these SINRs, and of two such the safer. If there is none,
     * MCS 0, which retransmissions may yet bring through.
     */
    public Optional<LteFormat> pick(int samples, int layers, EffectiveSinr sinrs) {
        List<LteFormat> formats = on(samples, layers);
        // No effective SINR is above the largest, which saves working it out for the highest formats.
        double largestDb = Logs.toDb(sinrs.largest());
        Optional<LteFormat> best = Optional.empty();
        for (int mcs = formats.size() - 1; mcs >= 0; mcs--) {
            LteFormat format = formats.get(mcs);
            boolean smaller = best.isPresent() && format.bits() < best.get().bits();
            if (smaller || format.curve().isEmpty()) {
                continue;
            }
            ErrorCurve curve = format.curve().get();
            if (largestDb >= curve.thresholdDb()
                    && curve.effectiveDb(sinrs) >= curve.thresholdDb()
                    && (best.isEmpty()
                            || format.bits() > best.get().bits()
                            || format.blockErrorRate(sinrs) < best.get().blockErrorRate(sinrs))) {
                best = Optional.of(format);
            }
        }
        return best.or(() -> formats.stream().findFirst());
    }
}
