package csiloop.air;

import csiloop.math.FloatMatrix;
import csiloop.v1.Allocation;
import csiloop.v1.PrecodedSpan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The layers that one cell sends at one frequency sample. They are kept in the order of UE ids, so that sums repeat. */
final class SampleLayers {
    private static final FloatMatrix NO_LAYERS = FloatMatrix.zeros(0, 0);

    private final @Nullable SampleLayers below;

    /** For each UE, its allocation and the span of that which covers this sample. */
    private final List<Allocation> allocations = new ArrayList<>(1);

    private final List<PrecodedSpan> spans = new ArrayList<>(1);
    private int layerCount;

    /** For each number of layers, a view of one matrix. */
    private FloatMatrix[] room = {NO_LAYERS};

    /** Any thread may be the first to need it. */
    private volatile @Nullable FloatMatrix layers;

    /** {@code below} is the cell's next lower sample. Where the two have the same spans, they share one matrix. */
    SampleLayers(@Nullable SampleLayers below) {
        this.below = below;
    }

    void clear() {
        if (layerCount > 0) {
            allocations.clear();
            spans.clear();
            layerCount = 0;
            layers = null;
        }
    }

    /** Call it before {@link #layers}. */
    void add(Allocation allocation, PrecodedSpan span) {
        int at = allocations.size();
        while (at > 0 && allocations.get(at - 1).getUe() > allocation.getUe()) {
            at--;
        }
        allocations.add(at, allocation);
        spans.add(at, span);
        layerCount += allocation.getRank();
    }

    int layerCount() {
        return layerCount;
    }

    /** The column of {@link #layers} at which a UE's own begin. */
    int firstLayerOf(int ue) {
        int first = 0;
        for (int i = 0; allocations.get(i).getUe() != ue; i++) {
            first += allocations.get(i).getRank();
        }
        return first;
    }

    /** Ports x layers, with zeros in the padding. */
    FloatMatrix layers() {
        if (layerCount == 0) {
            return NO_LAYERS;
        }
        FloatMatrix known = layers;
        if (known == null) {
            SampleLayers lowest = this;
            while (lowest.layers == null && lowest.below != null && hasSpansOf(lowest.below)) {
                lowest = lowest.below;
            }
            known = lowest.sideBySide();
            layers = known;
        }
        return known;
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean hasSpansOf(SampleLayers other) {
        boolean same = other.spans.size() == spans.size();
        for (int i = 0; same && i < spans.size(); i++) {
            same = other.spans.get(i) == spans.get(i);
        }
        return same;
    }

    private synchronized FloatMatrix sideBySide() {
        FloatMatrix known = layers;
        if (known != null) {
            return known;
        }
        FloatMatrix all =
                zeros(spans.get(0).getPrecoderCount() / (2 * allocations.get(0).getRank()));
        for (int i = 0, first = 0;
                i < spans.size();
                first += allocations.get(i++).getRank()) {
            PrecodedSpan span = spans.get(i);
            int rank = allocations.get(i).getRank();
            for (int port = 0, next = 0; port < all.rows(); port++) {
                for (int at = all.index(port, first), end = at + rank; at != end; at++) {
                    all.re()[at] = span.getPrecoder(next++);
                    all.im()[at] = span.getPrecoder(next++);
                }
            }
        }
        layers = all;
        return all;
    }

    private FloatMatrix zeros(int ports) {
        if (room.length <= layerCount) {
            FloatMatrix widest = FloatMatrix.zeros(ports, layerCount);
            room = new FloatMatrix[widest.stride() + 1];
            Arrays.setAll(room, columns -> widest.view(0, 0, ports, columns, widest.stride()));
        }
        Arrays.fill(room[layerCount].re(), 0);
        Arrays.fill(room[layerCount].im(), 0);
        return room[layerCount];
    }
}
