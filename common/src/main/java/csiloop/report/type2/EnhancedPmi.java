package csiloop.report.type2;

import java.util.List;

/** The indices of an enhanced Type II report. {@link DelayTaps#positions} says where each coefficient lies. */
public record EnhancedPmi(BeamSet.Choice beams, int i15, List<Layer> layers) implements CombiningFormat.Indices {
    /** In place of the amplitude of a coefficient that is zero. */
    public static final int ZERO = -1;

    /** The amplitude of the strongest coefficient. */
    public static final int FULL = 7;

    /** By k1, of which 0 is reserved. */
    static final double[] POLARISATION_AMPLITUDES = Alphabet.amplitudes(16, 4);

    static final double[] AMPLITUDES = Alphabet.amplitudes(FULL + 1, 2);
    static final double[] PHASES = Alphabet.phases(16);

    /**
     * One layer's taps and coefficients.
     *
     * @param i110 the second Doppler shift, less one
     * @param strongest its position, which is at tap 0
     * @param k1 the amplitude of the polarisation without the strongest
     * @param k2 the amplitude at each position
     * @param c the phase at each position
     */
    public record Layer(int i16, int i110, int strongest, int k1, int[] k2, int[] c) {}

    /** K, the coefficients of all layers that are not zero. */
    public int count() {
        int count = 0;
        for (Layer layer : layers) {
            for (int k : layer.k2) {
                count += k == ZERO ? 0 : 1;
            }
        }
        return count;
    }
}
