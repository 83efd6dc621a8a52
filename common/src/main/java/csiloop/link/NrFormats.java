package csiloop.link;

import csiloop.coding.Qam;
import csiloop.radio.Carrier;
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** NR's transport formats on one carrier, where a frequency sample is a PRB. One thread owns an instance. */
final class NrFormats implements BlockFormats {
    /** A UE need not decode a block whose code rate, CRC bits included, is higher (TS 38.214 5.1.3). */
    private static final double MAX_CODE_RATE = 0.95;

    /** An SINR that was made from a CQI's threshold must reach the MCS of that CQI, whatever the rounding on the way. */
    private static final double ROUNDING_DB = 1e-6;

    private static final int MAX_LAYERS = 4;

    private record Key(int mcs, int prbs, int symbols, int layers) {}

    /** The MCS that is sent for a wanted one, and the size of its block. */
    private record Fitted(int mcs, int bits) {}

    private final Carrier carrier;
    private final CqiTable table;
    private final NrTables tables;

    /** By MCS, on the scale of the CQIs. */
    private final List<ErrorCurve> reference;

    private final Map<Key, Fitted> decodable = new HashMap<>();
    private final Function<Key, Fitted> fit = this::fit;
    private final Map<Key, Optional<BlockFormat>> known = new HashMap<>();
    private final Function<Key, Optional<BlockFormat>> format = this::format;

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
        Fitted fitted = decodable.computeIfAbsent(new Key(mcs, samples, symbols, layers), fit);

        return TransportBlock.newBuilder()
                .setMcs(level)
                .setNrMcs(fitted.mcs)
                .setSymbols(symbols)
                .setBits(fitted.bits);
    }

    private Fitted fit(Key wanted) {
        int mcs = wanted.mcs;
        while (mcs > 0
                && NrTables.codeBlock(tables.mcs().get(mcs), wanted.prbs, wanted.symbols, wanted.layers)
                                .rate()
                        > MAX_CODE_RATE) {
            mcs--;
        }
        return new Fitted(
                mcs,
                NrTables.size(tables.mcs().get(mcs), wanted.prbs, wanted.symbols, wanted.layers)
                        .bits());
    }

    @Override
    public Optional<BlockFormat> find(TransportBlock block, int samples) {
        boolean exists = block.hasNrMcs()
                && block.getNrMcs() >= 0
                && block.getNrMcs() < reference.size()
                && block.getSymbols() >= NrTables.MIN_SYMBOLS
                && block.getSymbols() <= NrTables.FULL_SYMBOLS
                && samples > 0
                && block.getLayers() <= MAX_LAYERS;
        Optional<BlockFormat> found = exists
                ? known.computeIfAbsent(
                        new Key(block.getNrMcs(), samples, block.getSymbols(), block.getLayers()), format)
                : Optional.empty();
        return found.isPresent() && found.get().bits() == block.getBits() ? found : Optional.empty();
    }

    private Optional<BlockFormat> format(Key key) {
        return Optional.of(tables.format(key.mcs, key.prbs, key.symbols, key.layers));
    }
}
