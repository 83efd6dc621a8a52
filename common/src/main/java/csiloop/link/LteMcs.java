package csiloop.link;

import csiloop.coding.Qam;
import csiloop.settings.Table;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The modulation and transport block size that an MCS index stands for on LTE's PDSCH (TS 36.213 7.1.7), up to 64QAM. */
public final class LteMcs {
    /** The indices above this one only mark retransmissions, and have no size of their own. */
    static final int HIGHEST = 28;

    public static final int MAX_PRBS = 110;

    /** In one codeword. */
    public static final int MAX_LAYERS = 4;

    private static final int[][] ONE_LAYER_BITS = Table.load("lte-tbs").rows().stream()
            .map(row -> IntStream.rangeClosed(1, MAX_PRBS)
                    .map(prbs -> row.integer("prb" + prbs))
                    .toArray())
            .toArray(int[][]::new);

    private static final Map<Integer, Table.Row> BY_ONE_LAYER_BITS = Table.load("lte-tbs-layers").rows().stream()
            .collect(Collectors.toUnmodifiableMap(row -> row.integer("layers1"), row -> row));

    private LteMcs() {}

    /** Table 7.1.7.1-1. */
    public static Qam modulation(int mcs) {
        require("MCS", mcs, 0, HIGHEST);
        return mcs <= 9 ? Qam.QPSK : mcs <= 16 ? Qam.QAM16 : Qam.QAM64;
    }

    /** I_TBS of the same table. Each modulation starts with the index at which the one before it ends. */
    static int sizeIndex(int mcs) {
        return mcs - (modulation(mcs).bits() / 2 - 1);
    }

    /** The size of a block whose codeword fills so many layers, without its CRC (7.1.7.2). */
    public static int blockBits(int mcs, int prbs, int layers) {
        require("number of PRBs", prbs, 1, MAX_PRBS);
        require("number of layers in a codeword", layers, 1, MAX_LAYERS);
        int[] bitsByPrbs = ONE_LAYER_BITS[sizeIndex(mcs)];
        return prbs * layers <= MAX_PRBS
                ? bitsByPrbs[prbs * layers - 1]
                : Objects.requireNonNull(BY_ONE_LAYER_BITS.get(bitsByPrbs[prbs - 1]))
                        .integer("layers" + layers);
    }

    private static void require(String what, int value, int least, int most) {
        if (value < least || value > most) {
            throw new IllegalArgumentException(
                    "LTE's " + what + " is from " + least + " to " + most + ", not " + value);
        }
    }
}
