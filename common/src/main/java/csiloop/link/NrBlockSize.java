package csiloop.link;

import csiloop.radio.NrGrid;
import csiloop.settings.Table;
import java.util.Arrays;

/**
 * A transport block of NR's PDSCH, and the LDPC code blocks that it is cut into (TS 38.214 5.1.3.2, TS 38.212 5.2.2 and 7.2).
 *
 * @param bits without CRC
 * @param codeBlockBits with the CRCs, and without filler
 */
public record NrBlockSize(int bits, int baseGraph, int codeBlocks, int codeBlockBits) {
    private static final int[] SMALL_SIZES = Table.load("nr-tbs-small").rows().stream()
            .mapToInt(row -> row.integer("tbs"))
            .toArray();
    private static final int MAX_SMALL_BITS = 3824;
    private static final int MAX_ELEMENTS_PER_PRB = 156;
    private static final int CRC_BITS = 24;
    private static final int SMALL_CRC_BITS = 16;

    /** The largest code block of base graph 1, and of base graph 2. */
    private static final int LARGEST_OF_GRAPH_1 = 8448;

    private static final int LARGEST_OF_GRAPH_2 = 3840;

    /** For one codeword. {@code reservedPerPrb} counts the resource elements of DM-RS and other overhead. */
    public static NrBlockSize of(Mcs mcs, int prbs, int symbols, int reservedPerPrb, int layers) {
        int elements = Math.min(MAX_ELEMENTS_PER_PRB, NrGrid.SUBCARRIERS_PER_PRB * symbols - reservedPerPrb);
        int bits = quantise(mcs.efficiency() * elements * prbs * layers, mcs.rate());
        boolean second = bits <= 292 || (bits <= MAX_SMALL_BITS && mcs.rate() <= 0.67) || mcs.rate() <= 0.25;
        int largest = second ? LARGEST_OF_GRAPH_2 : LARGEST_OF_GRAPH_1;
        int checked = bits + (bits > MAX_SMALL_BITS ? CRC_BITS : SMALL_CRC_BITS);
        int blocks = checked <= largest ? 1 : ceilDiv(checked, largest - CRC_BITS);
        return new NrBlockSize(bits, second ? 2 : 1, blocks, blocks == 1 ? checked : checked / blocks + CRC_BITS);
    }

    private static int quantise(double informationBits, double rate) {
        if (informationBits <= MAX_SMALL_BITS) {
            int step = 1 << Math.max(3, Math.getExponent(informationBits) - 6);
            int wanted = step * (int) (informationBits / step);
            return Arrays.stream(SMALL_SIZES)
                    .filter(size -> size >= wanted)
                    .findFirst()
                    .orElseThrow();
        }
        int step = 1 << (Math.getExponent(informationBits - CRC_BITS) - 5);
        int wanted = Math.max(LARGEST_OF_GRAPH_2, step * (int) ((informationBits - CRC_BITS) / step + 0.5));
        int largest = (rate <= 0.25 ? LARGEST_OF_GRAPH_2 : LARGEST_OF_GRAPH_1) - CRC_BITS;
        int blocks = wanted > largest ? ceilDiv(wanted + CRC_BITS, largest) : 1;
        return 8 * blocks * ceilDiv(wanted + CRC_BITS, 8 * blocks) - CRC_BITS;
    }

    private static int ceilDiv(int dividend, int divisor) {
        return (dividend + divisor - 1) / divisor;
    }
}
