package csiloop.link;

import csiloop.coding.Qam;
import csiloop.radio.Carrier;
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** NR's transport formats on one carrier, where a frequency sample is a PRB. One thread owns an instance. */
final class NrFormats implements BlockFormats {
    /** A UE need not decode a block whose code rate, CRC bits included, is higher (TS 38.214 5.1.3). */
    private static final double MAX_CODE_RATE = 0.95;

    /** An SINR that was made from a CQI's threshold must reach the MCS of that CQI, whatever the rounding on the way. */
    private static final double ROUNDING_DB = 1e-6;

    private static final int MAX_LAYERS = 4;

    private record Key(int mcs, int prbs, int symbols, int layers) {}

    private final Carrier carrier;
    private final CqiTable table;
    private final NrTables tables;

    /** By MCS, on the scale of the CQIs. */
    private final List<ErrorCurve> reference;

    private final Map<Key, BlockFormat> known = new HashMap<>();

    NrFormats(Carrier carrier, CqiTable table) {
        this.carrier = carrier;
        this.table = table;
        tables = table.nr().orElseThrow();
        reference = tables.mcs().stream()
                .map(mcs -> tables.reference(mcs, carrier.grid().samples()))
                .toList();
    }

    /**
     * The highest MCS of the level's modulation that the SINRs reach on the reference resource, or else its lowest. As in a real
     * cell, it is left to the outer loop that a smaller block needs more.
     */
    @Override
    public TransportBlock.Builder pick(int subframe, int level, int samples, int layers, EffectiveSinr predicted) {
        int symbols = NrTables.pdschSymbols(carrier.numerology(), subframe);
        double effectiveDb = table.curve(level).effectiveDb(predicted) + ROUNDING_DB;
        int best = -1;
        for (int mcs = 0; mcs < reference.size(); mcs++) {
            if (tables.mcs().get(mcs).modulation() == table.modulation(level)
                    && (best < 0 || effectiveDb >= reference.get(mcs).thresholdDb())) {
                best = mcs;
            }
        }
        return block(level, best, samples, symbols, layers);
    }

    @Override
    public List<McsOption> options(int subframe, int samples, int layers) {
        int symbols = NrTables.pdschSymbols(carrier.numerology(), subframe);
        List<McsOption> options = new ArrayList<>();
        for (ErrorCurve curve : reference) {
            Qam modulation = tables.mcs().get(options.size()).modulation();
            int level = table.nearestLevelWith(modulation, table.levelForDb(curve.thresholdDb()));
            options.add(new McsOption(
                    modulation,
                    Optional.of(curve.lowered(ROUNDING_DB)),
                    block(level, options.size(), samples, symbols, layers).build()));
        }
        return options;
    }

    /** With this MCS, or the highest below it that a UE must decode. */
    private TransportBlock.Builder block(int level, int mcs, int samples, int symbols, int layers) {
        int best = mcs;
        while (best > 0
                && NrTables.codeBlock(tables.mcs().get(best), samples, symbols, layers)
                                .rate()
                        > MAX_CODE_RATE) {
            best--;
        }
        return TransportBlock.newBuilder()
                .setMcs(level)
                .setNrMcs(best)
                .setSymbols(symbols)
                .setBits(format(new Key(best, samples, symbols, layers)).bits());
    }

    @Override
    public Optional<BlockFormat> find(TransportBlock block, int samples) {
        return Optional.of(new Key(block.getNrMcs(), samples, block.getSymbols(), block.getLayers()))
                .filter(key -> block.hasNrMcs() && key.mcs >= 0 && key.mcs < reference.size())
                .filter(key -> key.symbols >= NrTables.MIN_SYMBOLS && key.symbols <= NrTables.FULL_SYMBOLS)
                .filter(key -> key.prbs > 0 && key.layers <= MAX_LAYERS)
                .map(this::format)
                .filter(format -> format.bits() == block.getBits());
    }

    private BlockFormat format(Key key) {
        return known.computeIfAbsent(key, unused -> tables.format(key.mcs, key.prbs, key.symbols, key.layers));
    }
}
