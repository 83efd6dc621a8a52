package csiloop.lab.bitlink;

import static csiloop.coding.Trellis.MEMORY;

import csiloop.coding.Bits;
import csiloop.coding.Qam;
import csiloop.coding.Trellis;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The rate-1/2 code with generators 133 and 171 (octal), ended by six zeros, with a soft Viterbi decoder. */
public record ConvolutionalCode(int payloadBits) implements BlockCode {
    private static final Trellis TRELLIS = new Trellis(0133, 0171);

    public ConvolutionalCode {
        if (payloadBits < 1) {
            throw new IllegalArgumentException("a block needs at least one bit, not " + payloadBits);
        }
    }

    /** The code that fills this many symbols of a modulation. */
    public static ConvolutionalCode filling(int symbols, Qam modulation) {
        return new ConvolutionalCode(symbols * modulation.bits() / 2 - MEMORY);
    }

    @Override
    public int codedBits() {
        return 2 * (payloadBits + MEMORY);
    }

    @Override
    public Bits encode(Bits payload) {
        return TRELLIS.encode(payload.then(Bits.of(MEMORY, k -> false)));
    }

    @Override
    public Bits decode(float[] llr) {
        double[] cost = new double[Trellis.STATES];
        Arrays.fill(cost, 1, Trellis.STATES, Float.MAX_VALUE);
        double[] soft = IntStream.range(0, llr.length).mapToDouble(i -> llr[i]).toArray();
        return Trellis.traceBack(TRELLIS.search(soft, 0, payloadBits + MEMORY, cost), 0)
                .slice(0, payloadBits);
    }
}
