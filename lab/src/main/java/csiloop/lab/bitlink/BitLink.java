package csiloop.lab.bitlink;

import csiloop.coding.Bits;
import csiloop.coding.Qam;
import csiloop.math.Draws;
import csiloop.math.Matrices;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * The bit-true link: a random payload is coded, interleaved at random over the whole block, modulated, disturbed,
 * demapped to soft bits and decoded. Equal draws give equal payloads, interleavers and noise, whatever the SINR. One
 * thread owns an instance.
 */
public final class BitLink {
    /** What became of one block's payload. */
    public record Result(int bits, int bitErrors) {
        public boolean decoded() {
            return bitErrors == 0;
        }
    }

    /** All that lies between the modulator and the demapper. */
    @FunctionalInterface
    public interface Medium {
        /**
         * Turns the symbols (re, im in turn) into what the receiver takes for unbiased estimates of them, and returns
         * the SINRs that it believes them to have, which repeat.
         */
        double[] carry(double[] symbols);
    }

    private final Qam modulation;
    private final BlockCode code;

    public BitLink(Qam modulation, BlockCode code) {
        if (code.codedBits() % modulation.bits() != 0) {
            throw new IllegalArgumentException(code.codedBits() + " bits are no whole symbols of " + modulation);
        }
        this.modulation = modulation;
        this.code = code;
    }

    /** With LTE's turbo code. As in TS 36.213 7.2.3, the bits of a symbol count the CRC as information. */
    public static BitLink turbo(Qam modulation, double bitsPerSymbol, int symbols) {
        int payloadBits = (int) (bitsPerSymbol * symbols) - TurboCode.CRC_BITS;
        return new BitLink(modulation, new TurboCode(payloadBits, symbols, modulation));
    }

    /** The symbols of one block, over all layers. */
    public int symbols() {
        return code.codedBits() / modulation.bits();
    }

    /**
     * Sends a block through y = H W s + n to an LMMSE receiver that knows H W. Resource element e carries one symbol on
     * each layer, with channel and precoder number e modulo the length of the lists.
     *
     * @param precoders one for each channel, all of one rank, which must divide {@link #symbols}
     * @param noise the variance at each receive antenna
     */
    public Result send(List<ZMatrixRMaj> channels, List<ZMatrixRMaj> precoders, double noise, Draws draws) {
        int rank = precoders.get(0).numCols;
        if (precoders.size() != channels.size()
                || symbols() % rank != 0
                || precoders.stream().anyMatch(w -> w.numCols != rank)) {
            throw new IllegalArgumentException("each channel needs a precoder, of one rank that divides " + symbols());
        }
        return sendThrough(
                symbols -> {
                    double[] sinr = new double[channels.size() * rank];
                    for (int i = 0; i < channels.size(); i++) {
                        Equaliser equaliser = new Equaliser(Matrices.times(channels.get(i), precoders.get(i)), noise);
                        System.arraycopy(equaliser.sinr, 0, sinr, i * rank, rank);
                        for (int first = i * rank; first < symbols(); first += sinr.length) {
                            equaliser.carry(symbols, first, draws);
                        }
                    }
                    return sinr;
                },
                draws);
    }

    /** The quicker form: symbol i meets Gaussian noise at the linear SINR number i modulo the length of the array. */
    public Result send(double[] sinr, Draws draws) {
        return sendThrough(
                symbols -> {
                    for (int i = 0; i < symbols.length; i++) {
                        double each = sinr[i / 2 % sinr.length];
                        symbols[i] += draws.normal() * (each > 0 ? Math.sqrt(0.5 / each) : 0);
                    }
                    return sinr;
                },
                draws);
    }

    /** Sends a block through any medium, such as a receiver that is wrong about its channel. */
    public Result sendThrough(Medium medium, Draws draws) {
        Bits payload = Bits.of(code.payloadBits(), i -> draws.chance(0.5));
        Bits coded = code.encode(payload);
        int[] interleaver = draws.permutation(coded.length());
        int width = modulation.bits();
        double[] symbols = new double[2 * symbols()];
        for (int i = 0; i < symbols(); i++) {
            int label = 0;
            for (int bit = 0; bit < width; bit++) {
                label = 2 * label + (coded.get(interleaver[i * width + bit]) ? 1 : 0);
            }
            symbols[2 * i] = modulation.re(label);
            symbols[2 * i + 1] = modulation.im(label);
        }
        double[] sinr = medium.carry(symbols);
        float[] soft = new float[width];
        float[] llr = new float[coded.length()];
        for (int i = 0; i < symbols(); i++) {
            modulation.demap(symbols[2 * i], symbols[2 * i + 1], sinr[i % sinr.length], soft);
            for (int bit = 0; bit < width; bit++) {
                llr[interleaver[i * width + bit]] = soft[bit];
            }
        }
        return new Result(payload.length(), payload.distance(code.decode(llr)));
    }

    /** For F = H W: the filter (F^H F + N0 I)^-1 F^H, with each row divided by the gain that it gives its layer. */
    private static final class Equaliser {
        private final ZMatrixRMaj f;
        private final ZMatrixRMaj filter;
        private final double[] sinr;
        private final double deviation;
        private final ZMatrixRMaj s;
        private final ZMatrixRMaj y;

        Equaliser(ZMatrixRMaj f, double noise) {
            this.f = f;
            ZMatrixRMaj error = CommonOps_ZDRM.identity(f.numCols);
            CommonOps_ZDRM.multAddTransA(1 / noise, 0, f, f, error);
            CommonOps_ZDRM.invert(error);
            filter = Matrices.times(error, Matrices.adjoint(f));
            sinr = new double[f.numCols];
            for (int layer = 0; layer < sinr.length; layer++) {
                double gain = Math.max(0, 1 - error.getReal(layer, layer));
                sinr[layer] = gain / error.getReal(layer, layer);
                for (int i = 2 * layer * f.numRows; i < 2 * (layer + 1) * f.numRows; i++) {
                    filter.data[i] *= gain > 0 ? 1 / (gain * noise) : 0;
                }
            }
            deviation = Math.sqrt(noise / 2);
            s = new ZMatrixRMaj(f.numCols, 1);
            y = new ZMatrixRMaj(f.numRows, 1);
        }

        void carry(double[] symbols, int first, Draws draws) {
            System.arraycopy(symbols, 2 * first, s.data, 0, s.data.length);
            CommonOps_ZDRM.mult(f, s, y);
            for (int i = 0; i < y.data.length; i++) {
                y.data[i] += deviation * draws.normal();
            }
            CommonOps_ZDRM.mult(filter, y, s);
            System.arraycopy(s.data, 0, symbols, 2 * first, s.data.length);
        }
    }
}
