package csiloop.coding;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The code of long CQI reports in TS 36.212: CRC-8, the rate-1/3 tail-biting code (5.1.3.1) and its rate matching (5.1.4.2). */
public final class TailBitingCode {
    public static final int CRC_BITS = 8;

    private static final int CRC_POLYNOMIAL = 0x9B;
    private static final Trellis TRELLIS = new Trellis(0133, 0171, 0165);
    private static final int COLUMNS = 32;

    /** The trellis is a circle, so the decoder goes this many steps further round at each end, for its paths to merge. */
    private static final int OVERLAP = 48;

    private TailBitingCode() {}

    /** The whole chain. */
    public static Bits encode(Bits payload, int codedBits) {
        return rateMatch(streams(payload.then(crc(payload))), codedBits);
    }

    /** Nothing if the CRC fails. A positive log-likelihood ratio favours 0. */
    public static Optional<Bits> decode(float[] llr, int payloadBits) {
        int length = payloadBits + CRC_BITS;
        int[] order = order(length);
        double[] soft = new double[3 * length];
        for (int i = 0; i < llr.length; i++) {
            soft[order[i % order.length]] += llr[i];
        }
        List<Bits> best = viterbi(soft, length);
        // At the highest rates, a path that does not close the circle can tie with a word that arrived intact.
        Bits block = best.stream()
                .skip(1)
                .filter(tied -> spells(llr, rateMatch(streams(tied), llr.length)))
                .findFirst()
                .orElse(best.get(0));
        Bits payload = block.slice(0, payloadBits);
        return Optional.of(payload).filter(unused -> crc(payload).equals(block.slice(payloadBits, length)));
    }

    private static boolean spells(float[] llr, Bits word) {
        return IntStream.range(0, llr.length).allMatch(i -> word.get(i) ? llr[i] < 0 : llr[i] > 0);
    }

    public static Bits crc(Bits bits) {
        return Crc.of(CRC_POLYNOMIAL, CRC_BITS, bits);
    }

    /** d0, d1 and d2. The register starts with the block's last bits. */
    public static List<Bits> streams(Bits block) {
        Bits coded = TRELLIS.encode(block);
        return IntStream.range(0, 3)
                .mapToObj(s -> Bits.of(block.length(), k -> coded.get(3 * k + s)))
                .toList();
    }

    public static Bits rateMatch(List<Bits> streams, int codedBits) {
        int[] order = order(streams.get(0).length());
        return Bits.of(codedBits, i -> streams.get(order[i % order.length] % 3).get(order[i % order.length] / 3));
    }

    /** The circular buffer, in which 3 k + s stands for bit k of stream s. */
    private static int[] order(int length) {
        int rows = (length + COLUMNS - 1) / COLUMNS;
        int[] order = new int[3 * length];
        int count = 0;
        for (int read = 0; read < 3 * rows * COLUMNS; read++) {
            // The standard's order of columns is that of their five bits reversed, with the odd ones first.
            int column = (Integer.reverse(read / rows % COLUMNS) >>> 27) ^ 1;
            int k = column + COLUMNS * (read % rows) - (rows * COLUMNS - length);
            if (k >= 0) {
                order[count++] = 3 * k + read / (rows * COLUMNS);
            }
        }
        return order;
    }

    /** The blocks of the paths that end with the least cost. */
    private static List<Bits> viterbi(double[] soft, int length) {
        double[] cost = new double[Trellis.STATES];
        long[] survivors = TRELLIS.search(soft, -OVERLAP, length + 2 * OVERLAP, cost);
        double least = Arrays.stream(cost).min().orElseThrow();
        return IntStream.range(0, Trellis.STATES)
                .filter(state -> Double.compare(cost[state], least) == 0)
                .mapToObj(state -> Trellis.traceBack(survivors, state).slice(OVERLAP, OVERLAP + length))
                .toList();
    }
}
