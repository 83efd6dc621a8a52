package csiloop.coding;

import csiloop.settings.Table;
import java.util.stream.IntStream;

/**
 * A short linear code of TS 36.212, repeated to any length, with a soft maximum-likelihood decoder. It detects nothing:
 * every received word decodes to some payload.
 */
public final class ShortCode {
    /** The (20, A) code of 5.2.3.3, for up to 13 bits. */
    public static final ShortCode RM20 = load("lte-rm20", 13);

    /** The (32, O) code of 5.2.2.6.4, for up to 11 bits. */
    public static final ShortCode RM32 = load("lte-rm32", 11);

    /** The codes of a rank indicator of one bit and of two (5.2.2.6): the bit itself, and o0, o1, o0 + o1. */
    private static final ShortCode REPETITION = new ShortCode(new int[] {1}, 1);

    private static final ShortCode SIMPLEX = new ShortCode(new int[] {1, 2, 3}, 2);

    /** For each coded bit, the payload bits that it sums: payload bit n is bit n of the mask. */
    private final int[] masks;

    private final int maxPayloadBits;

    private ShortCode(int[] masks, int maxPayloadBits) {
        this.masks = masks;
        this.maxPayloadBits = maxPayloadBits;
    }

    private static ShortCode load(String table, int maxPayloadBits) {
        int[] masks = Table.load(table).rows().stream()
                .mapToInt(row -> IntStream.range(0, maxPayloadBits)
                        .map(n -> row.integer("m" + n) << n)
                        .sum())
                .toArray();
        return new ShortCode(masks, maxPayloadBits);
    }

    /** The code of LTE's rank indicator, and of NR's short reports (TS 38.212, 5.3.3). */
    public static ShortCode shortestFor(int bits) {
        return bits == 1 ? REPETITION : bits == 2 ? SIMPLEX : RM32;
    }

    public int maxPayloadBits() {
        return maxPayloadBits;
    }

    public Bits encode(Bits payload, int codedBits) {
        if (payload.length() > maxPayloadBits) {
            throw new IllegalArgumentException(
                    "this code takes up to " + maxPayloadBits + " bits, not " + payload.length());
        }
        int word = IntStream.range(0, payload.length())
                .map(n -> payload.get(n) ? 1 << n : 0)
                .sum();
        return Bits.of(codedBits, i -> Integer.bitCount(word & masks[i % masks.length]) % 2 == 1);
    }

    /** Tries every payload. A positive log-likelihood ratio favours 0. */
    public Bits decode(float[] llr, int payloadBits) {
        double[] folded = new double[masks.length];
        for (int i = 0; i < llr.length; i++) {
            folded[i % masks.length] += llr[i];
        }
        int best = 0;
        double least = 0;
        for (int word = 1; word < 1 << payloadBits; word++) {
            double cost = 0;
            for (int i = 0; i < masks.length; i++) {
                cost += (Integer.bitCount(word & masks[i]) & 1) * folded[i];
            }
            if (cost < least) {
                least = cost;
                best = word;
            }
        }
        int chosen = best;
        return Bits.of(payloadBits, n -> (chosen >> n & 1) != 0);
    }
}
