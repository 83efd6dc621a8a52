package csiloop.coding;

import csiloop.math.Logs;
import csiloop.settings.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** One polar block of NR's uplink, with its rate matching and interleaving (TS 38.212, 5.3.1 and 5.4.1). Immutable. */
final class PolarCode {
    static final int MAX_CODED_BITS = 8192;

    private static final int[] BY_RELIABILITY = Table.load("nr-polar-sequence").rows().stream()
            .mapToInt(row -> row.integer("bit_index"))
            .toArray();

    /** Table 5.4.1.1-1. */
    private static final int[] SUB_BLOCK_ORDER = {
        0, 1, 2, 4, 3, 5, 6, 7, 8, 16, 9, 17, 10, 18, 11, 19, 12, 20, 13, 21, 14, 22, 15, 23, 24, 25, 26, 28, 27, 29,
        30, 31
    };

    /** The soft value of a bit that shortening leaves out, which is a certain 0. */
    private static final float CERTAIN = 1e20f;

    private final int size;
    private final BitSet data = new BitSet();
    private final BitSet parity = new BitSet();
    private final BitSet shortened = new BitSet();

    /** For each bit sent, its position in the transformed block. */
    private final int[] sent;

    /** The standard's K, which counts the CRC, and E. */
    PolarCode(int blockBits, int codedBits) {
        int parityBits = parityBits(blockBits);
        if (blockBits + parityBits > codedBits || codedBits > MAX_CODED_BITS) {
            throw new IllegalArgumentException("a polar block of " + blockBits + " bits with its CRC takes from "
                    + (blockBits + parityBits) + " to " + MAX_CODED_BITS + " coded bits, not " + codedBits);
        }
        int above = Logs.bitsFor(codedBits);
        int wanted = 16 * codedBits <= 9 << above && 16 * blockBits < 9 * codedBits ? above - 1 : above;
        size = 1 << Math.max(5, Math.min(Math.min(wanted, Logs.bitsFor(8 * blockBits)), 10));

        int missing = Math.max(0, size - codedBits);
        int punctured = 16 * blockBits <= 7 * codedBits ? missing : 0;
        BitSet barred = new BitSet();
        if (punctured > 0) {
            IntStream.range(0, punctured).map(this::interleaved).forEach(barred::set);
            barred.set(
                    0,
                    4 * codedBits >= 3 * size
                            ? (3 * size - 2 * codedBits + 3) / 4
                            : (9 * size - 4 * codedBits + 15) / 16);
        } else {
            IntStream.range(size - missing, size).map(this::interleaved).forEach(shortened::set);
            barred.or(shortened);
        }
        sent = Arrays.stream(triangle(codedBits))
                .map(i -> interleaved((i + punctured) % size))
                .toArray();

        int[] usable = Arrays.stream(BY_RELIABILITY)
                .filter(i -> i < size && !barred.get(i))
                .toArray();
        int[] used = Arrays.copyOfRange(usable, usable.length - blockBits - parityBits, usable.length);
        if (parityBits > 0) {
            parity.set(used[0]);
            parity.set(used[1]);
            parity.set(codedBits - blockBits + 3 > 192 ? lightest(used) : used[2]);
        }
        Arrays.stream(used).filter(i -> !parity.get(i)).forEach(data::set);
    }

    static int parityBits(int blockBits) {
        return blockBits <= 25 ? 3 : 0;
    }

    Bits encode(Bits block) {
        boolean[] u = new boolean[size];
        boolean[] checks = new boolean[PolarDecoder.PARITY_SPACING];
        for (int i = 0, next = 0; i < size; i++) {
            u[i] = data.get(i) ? block.get(next++) : parity.get(i) && checks[i % checks.length];
            checks[i % checks.length] ^= data.get(i) && u[i];
        }
        for (int half = 1; half < size; half *= 2) {
            for (int i = 0; i < size; i++) {
                u[i] ^= (i & half) == 0 && u[i + half];
            }
        }
        return Bits.of(sent.length, i -> u[sent[i]]);
    }

    /** The blocks that a list decoder ends with, the likeliest first. A positive soft value favours 0. */
    List<Bits> decode(float[] llr) {
        float[] soft = new float[size];
        shortened.stream().forEach(i -> soft[i] = CERTAIN);
        for (int i = 0; i < sent.length; i++) {
            soft[sent[i]] += llr[i];
        }
        return PolarDecoder.decode(soft, data, parity);
    }

    /** The standard's J. */
    private int interleaved(int i) {
        int subBlock = size / SUB_BLOCK_ORDER.length;
        return SUB_BLOCK_ORDER[i / subBlock] * subBlock + i % subBlock;
    }

    /** Of all but the three least reliable, the position with the fewest ones, and the most reliable in a tie. */
    private static int lightest(int[] used) {
        return Arrays.stream(used, 3, used.length)
                .reduce((best, next) -> Integer.bitCount(next) <= Integer.bitCount(best) ? next : best)
                .orElseThrow();
    }

    /** The order of reading down the columns of a triangle that was filled along its rows (5.4.1.3). */
    private static int[] triangle(int count) {
        int side = IntStream.iterate(1, t -> t + 1)
                .filter(t -> t * (t + 1) / 2 >= count)
                .findFirst()
                .orElseThrow();
        return IntStream.range(0, side)
                .flatMap(column ->
                        IntStream.range(0, side - column).map(row -> row * side - row * (row - 1) / 2 + column))
                .filter(i -> i < count)
                .toArray();
    }
}
