package csiloop.coding;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.math.Draws;
import csiloop.math.RandomKey;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ControlCodesTest {
    private final Draws draws = new RandomKey(1, 0).draws("test", 0);

    private Bits random(int length) {
        return Bits.of(length, i -> draws.chance(0.5));
    }

    /** Hard values with so many of them wrong, in random places. */
    private float[] withErrors(Bits coded, int errors) {
        int[] order = draws.permutation(coded.length());
        float[] llr = new float[coded.length()];
        for (int i = 0; i < llr.length; i++) {
            llr[order[i]] = coded.get(order[i]) ^ (i < errors) ? -1 : 1;
        }
        return llr;
    }

    /** The (32, O) code has the distance 16 up to 6 bits, 12 up to 10 and 10 at 11. */
    @ParameterizedTest
    @CsvSource({"1, 7", "6, 7", "10, 5", "11, 4"})
    void theBlockCodeCorrectsUpToHalfItsDistance(int bits, int errors) {
        for (int i = 0; i < 100; i++) {
            Bits payload = random(bits);
            assertThat(ShortCode.RM32.decode(withErrors(ShortCode.RM32.encode(payload, 32), errors), bits))
                    .isEqualTo(payload);
        }
    }

    @Test
    void oneSureValueOutweighsTwoDoubtfulOnes() {
        assertThat(ShortCode.shortestFor(1).decode(new float[] {0.1f, 0.1f, -3}, 1))
                .hasToString("1");
        assertThat(ShortCode.shortestFor(2).encode(Bits.parse("10"), 6)).hasToString("101101");
    }

    /** The code's free distance is 15. */
    @ParameterizedTest
    @ValueSource(ints = {24, 74, 200})
    void theTailBitingCodeCorrectsSevenErrors(int bits) {
        for (int i = 0; i < 100; i++) {
            Bits payload = random(bits);
            assertThat(TailBitingCode.decode(withErrors(TailBitingCode.encode(payload, 3 * (bits + 8)), 7), bits))
                    .contains(payload);
        }
    }

    @Test
    void noisePassesTheCrcOnceIn256() {
        long passed = IntStream.range(0, 5120)
                .filter(i ->
                        TailBitingCode.decode(withErrors(random(60), 0), 12).isPresent())
                .count();
        assertThat(passed).isBetween(7L, 33L);
    }
}
