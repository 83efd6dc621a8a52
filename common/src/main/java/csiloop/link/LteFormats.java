package csiloop.link;

import csiloop.coding.CodeBlocks;
import csiloop.coding.Qam;
import csiloop.math.Logs;
import csiloop.radio.Carrier;
import csiloop.radio.LteBandwidth;
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** LTE's transport formats on one carrier. One thread owns an instance. */
final class LteFormats implements BlockFormats {
    /** A UE need not decode a block whose code rate, CRC bits included, is higher (TS 36.213 7.1.7). */
    private static final double MAX_CODE_RATE = 0.93;

    private record Resources(int samples, int layers) {}

    private final Carrier carrier;
    private final CqiTable table;
    private final Map<Resources, List<BlockFormat>> known = new HashMap<>();

    LteFormats(Carrier carrier, CqiTable table) {
        this.carrier = carrier;
        this.table = table;
    }

    /**
     * The largest block of the level's modulation that fails at most one time in ten. A CQI promises nothing for another
     * modulation (TS 36.213 7.2.3): where the SINR varies over the band, QPSK cannot carry what 16QAM can. If there is no
     * such block, the modulation's smallest, which retransmissions may yet bring through. Where LTE's tables end, a
     * generic block.
     */
    @Override
    public TransportBlock.Builder pick(int subframe, int level, int samples, int layers, EffectiveSinr predicted) {
        // No effective SINR is above the largest, which saves working it out for the highest formats.
        double largestDb = Logs.toDb(predicted.largest());
        BlockFormat best = null;
        for (BlockFormat format : on(samples, layers)) {
            if (LteMcs.modulation(format.mcs().orElseThrow()) == table.modulation(level)
                    && (best == null || (format.bits() > best.bits() && holds(format, predicted, largestDb)))) {
                best = format;
            }
        }
        return best == null
                ? new Generic(carrier, table).pick(subframe, level, samples, layers, predicted)
                : TransportBlock.newBuilder()
                        .setMcs(level)
                        .setLteMcs(best.mcs().orElseThrow())
                        .setBits(best.bits());
    }

    /** Of two indices with the same modulation and size, the lower stands for both, as in {@link #pick}. */
    @Override
    public List<McsOption> options(int subframe, int samples, int layers) {
        List<McsOption> options = new ArrayList<>();
        McsOption last = null;
        for (BlockFormat format : on(samples, layers)) {
            int mcs = format.mcs().orElseThrow();
            Qam modulation = LteMcs.modulation(mcs);
            if (last == null || last.modulation() != modulation || last.block().getBits() != format.bits()) {
                int level = format.curve()
                        .map(curve -> table.levelForDb(curve.thresholdDb()))
                        .orElse(CqiTable.LEVELS);
                last = new McsOption(
                        modulation,
                        format.curve(),
                        TransportBlock.newBuilder()
                                .setMcs(table.nearestLevelWith(modulation, level))
                                .setLteMcs(mcs)
                                .setBits(format.bits())
                                .build());
            }
            options.add(last);
        }
        return options;
    }

    @Override
    public Optional<BlockFormat> find(TransportBlock block, int samples) {
        return on(samples, block.getLayers()).stream()
                .filter(format -> format.mcs().orElseThrow() == block.getLteMcs() && format.bits() == block.getBits())
                .findFirst();
    }

    /** By MCS. None if the tables do not reach so many frequency samples and layers. */
    List<BlockFormat> on(int samples, int layers) {
        int prbs = LteBandwidth.prbs(carrier.grid(), samples);
        if (prbs < 1 || prbs > LteMcs.MAX_PRBS || layers > LteMcs.MAX_LAYERS) {
            return List.of();
        }
        double elements = samples * carrier.dataElementsPerSample() * layers;
        return known.computeIfAbsent(
                new Resources(samples, layers),
                unused -> IntStream.rangeClosed(0, LteMcs.HIGHEST)
                        .mapToObj(mcs -> format(mcs, LteMcs.blockBits(mcs, prbs, layers), elements))
                        .toList());
    }

    private BlockFormat format(int mcs, int bits, double elements) {
        Qam modulation = LteMcs.modulation(mcs);
        double bitsPerElement = CodeBlocks.checkedBits(bits) / elements;
        return new BlockFormat(
                OptionalInt.of(mcs),
                bits,
                bitsPerElement <= MAX_CODE_RATE * modulation.bits()
                        ? Optional.of(new ErrorModel(table).curve(modulation, bitsPerElement))
                        : Optional.empty());
    }

    private static boolean holds(BlockFormat format, EffectiveSinr sinrs, double largestDb) {
        return format.curve()
                .filter(curve -> largestDb >= curve.thresholdDb() && curve.effectiveDb(sinrs) >= curve.thresholdDb())
                .isPresent();
    }
}
