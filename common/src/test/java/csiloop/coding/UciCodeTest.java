package csiloop.coding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** NR's decoders in white noise. The SNRs come from a separate list-8 decoder, which agrees with Maunder's. */
class UciCodeTest {
    private final SplittableRandom random = new SplittableRandom(1);

    /** With QPSK at a linear SNR, each bit arrives as plus or minus its square root, in noise of variance 1. */
    private float[] received(Bits coded, double snr) {
        float[] llr = new float[coded.length()];
        for (int i = 0; i < llr.length; i++) {
            llr[i] = (float) ((coded.get(i) ? -1 : 1) * Math.sqrt(snr) + random.nextGaussian());
        }
        return llr;
    }

    private double errorRate(UciCode code, double snrDb, int blocks) {
        int errors = 0;
        for (int block = 0; block < blocks; block++) {
            Bits payload = Bits.of(code.payloadBits(), i -> random.nextBoolean());
            Optional<Bits> decoded = code.decode(received(code.encode(payload), Math.pow(10, snrDb / 10)));
            errors += decoded.equals(Optional.of(payload)) ? 0 : 1;
        }
        return (double) errors / blocks;
    }

    /** The rows are the block code, and polar codes with parity bits, with puncturing and with shortening. */
    @ParameterizedTest
    @CsvSource({"4, 32, -2.2, 30000", "12, 54, -0.2, 6000", "32, 108, 0.7, 4000", "64, 108, 4.1, 3000"})
    void oneBlockInAHundredFailsWithinAQuarterDecibelOfTheReference(int bits, int coded, double snrDb, int blocks) {
        UciCode code = new UciCode(bits, coded);
        assertThat(errorRate(code, snrDb + 0.25, blocks)).isLessThan(0.01);
        assertThat(errorRate(code, snrDb - 0.25, blocks)).isGreaterThan(0.01);
    }

    @ParameterizedTest
    @CsvSource({"11, 32, 0, 100", "12, 54, 6, 3000", "20, 108, 11, 12000"})
    void noisePassesTheCrcOnAnyOfEightPaths(int bits, int coded, int crcBits, int blocks) {
        UciCode code = new UciCode(bits, coded);
        double accepted = 0;
        for (int block = 0; block < blocks; block++) {
            accepted += code.decode(received(Bits.of(coded, i -> false), 0)).isPresent() ? 1 : 0;
        }
        double chance = 1 - Math.pow(1 - Math.pow(2, -crcBits), 8);
        assertThat(accepted / blocks).isCloseTo(chance, within(3 * Math.sqrt(chance * (1 - chance) / blocks)));
    }

    /** These have repetition, one block or two, and odd lengths. */
    @ParameterizedTest
    @CsvSource({"1, 6", "2, 12", "19, 600", "359, 1100", "361, 1101", "1013, 2048", "1706, 4000"})
    void everyKindOfCodeDecodesAtAGoodSnr(int bits, int coded) {
        assertThat(errorRate(new UciCode(bits, coded), 6, 10)).isZero();
    }
}
