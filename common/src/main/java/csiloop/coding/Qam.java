package csiloop.coding;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.Erfc;

/**
 * Square constellations with unit mean power and Gray labels on each axis. The high half of a symbol's bits picks the
 * real part, and the low half the imaginary part.
 */
public enum Qam {
    QPSK(2),
    QAM16(4),
    QAM64(6),
    QAM256(8);

    private final int bits;
    private final int levels;

    /** Half the distance between neighbouring points. */
    private final double unit;

    Qam(int bits) {
        this.bits = bits;
        levels = 1 << (bits / 2);
        unit = Math.sqrt(1.5 / (levels * levels - 1));
    }

    public static Qam withBits(int bits) {
        return Arrays.stream(values()).filter(qam -> qam.bits == bits).findAny().orElseThrow();
    }

    /** {@code qpsk}, {@code 16qam} and so on. */
    public String label() {
        return this == QPSK ? "qpsk" : (1 << bits) + "qam";
    }

    public int bits() {
        return bits;
    }

    public double re(int symbol) {
        return amplitude(symbol / levels);
    }

    public double im(int symbol) {
        return amplitude(symbol % levels);
    }

    /** The symbol nearest to a point. */
    public int decide(double re, double im) {
        return nearest(re) * levels + nearest(im);
    }

    /** Writes ln(P(0) / P(1)) of each bit, highest first, for an unbiased estimate of a symbol: the max-log rule. */
    public void demap(double re, double im, double sinr, float[] llr) {
        demapAxis(re, sinr, llr, 0);
        demapAxis(im, sinr, llr, bits / 2);
    }

    /** (4 / log2 q) (1 - 1 / sqrt q) Q(sqrt(3 SINR / (q - 1))): the errors to nearest neighbours in Gaussian noise. */
    public double bitErrorRate(double sinr) {
        return 4.0 / bits * (1 - 1.0 / levels) * 0.5 * Erfc.value(unit * Math.sqrt(sinr));
    }

    /**
     * Gray labels mirror about the middle. So the first bit compares the nearest point with the innermost of the other
     * half, and the other bits are those of half as many points, once the axis is folded.
     */
    private void demapAxis(double amplitude, double sinr, float[] llr, int first) {
        double x = amplitude / unit;
        for (int half = levels / 2, bit = first; half > 0; half /= 2, bit++) {
            double away = Math.abs(x);
            int steps = Math.min(half - 1, (int) (away / 2));
            llr[bit] = (float) Math.copySign(4 * unit * unit * sinr * (steps + 1) * (away - steps), -x);
            x = half - away;
        }
    }

    private double amplitude(int gray) {
        int position = gray ^ (gray >> 1) ^ (gray >> 2) ^ (gray >> 3);
        return (2 * position - levels + 1) * unit;
    }

    private int nearest(double amplitude) {
        int position = (int) Math.max(0, Math.min(levels - 1, Math.floor((amplitude / unit + levels) / 2)));
        return position ^ (position >> 1);
    }
}
