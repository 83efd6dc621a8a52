package csiloop.link;

import csiloop.radio.Carrier;
import csiloop.settings.Numerology;
import csiloop.v1.TransportBlock;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The transport blocks that a carrier can have: the cell picks among them, and the air looks them up. */
public sealed interface BlockFormats permits BlockFormats.Generic, LteFormats, NrFormats {
    /** An NR carrier has its own blocks, whatever kind the report mode asks for. */
    static BlockFormats of(BlockKind kind, Carrier carrier, CqiTable table) {
        if (carrier.numerology().isNr()) {
            return new NrFormats(carrier, table);
        }
        return switch (kind) {
            case GENERIC -> new Generic(carrier, table);
            case LTE -> new LteFormats(carrier, table);
        };
    }

    /** Whether a subframe has room for blocks. */
    static boolean fitIn(Numerology numerology, int subframe) {
        return !numerology.isNr() || NrTables.pdschSymbols(numerology, subframe) > 0;
    }

    static BlockKind kindOf(TransportBlock block) {
        return block.hasLteMcs() ? BlockKind.LTE : BlockKind.GENERIC;
    }

    /** The format and size of a block on so many frequency samples and layers, whose predicted SINRs reach this CQI level. */
    TransportBlock.Builder pick(int subframe, int level, int samples, int layers, EffectiveSinr predicted);

    /** All that {@link #pick} chooses among, by rising MCS. None where LTE's tables end. */
    List<McsOption> options(int subframe, int samples, int layers);

    /** The format that a block on so many frequency samples names; empty if there is no such format. */
    Optional<BlockFormat> find(TransportBlock block, int samples);

    /** One format for each CQI level, at any size. */
    record Generic(Carrier carrier, CqiTable table) implements BlockFormats {
        @Override
        public TransportBlock.Builder pick(int subframe, int level, int samples, int layers, EffectiveSinr predicted) {
            return TransportBlock.newBuilder().setMcs(level).setBits(bits(level, samples, layers));
        }

        @Override
        public List<McsOption> options(int subframe, int samples, int layers) {
            return IntStream.rangeClosed(1, CqiTable.LEVELS)
                    .mapToObj(level -> new McsOption(
                            table.modulation(level),
                            Optional.of(table.leastCurve(level)),
                            pick(subframe, level, samples, layers, new EffectiveSinr())
                                    .build()))
                    .toList();
        }

        public int bits(int level, int samples, int layers) {
            return (int) (samples * layers * carrier.dataElementsPerSample() * table.efficiency(level));
        }

        @Override
        public Optional<BlockFormat> find(TransportBlock block, int samples) {
            return Optional.of(
                    new BlockFormat(OptionalInt.empty(), block.getBits(), Optional.of(table.curve(block.getMcs()))));
        }
    }
}
