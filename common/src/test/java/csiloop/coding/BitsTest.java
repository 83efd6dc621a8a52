package csiloop.coding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class BitsTest {
    @Test
    void theFirstBitIsTheTopBitOfTheFirstByte() {
        assertThat(Bits.parse("1000000111").toBytes()).containsExactly(0x81, 0xC0);
        assertThat(Bits.fromBytes(new byte[] {(byte) 0x81, (byte) 0xFF}, 10)).isEqualTo(Bits.parse("1000000111"));
    }

    @Test
    void numbersAreAppendedTopBitFirst() {
        Bits.Builder builder = new Bits.Builder();
        builder.append(6, 4);
        builder.append(0, 0);
        builder.append(4, 3);
        assertThat(builder.build()).hasToString("0110100");
    }

    @Test
    void trailingZerosCount() {
        assertThat(Bits.parse("10")).isNotEqualTo(Bits.parse("100"));
        assertThatThrownBy(() -> Bits.parse("10").get(2)).isInstanceOf(IndexOutOfBoundsException.class);
    }

    @Test
    void distanceCountsDifferences() {
        assertThat(Bits.parse("110010").distance(Bits.parse("011011"))).isEqualTo(3);
    }

    @Test
    void numbersOfEveryWidthSurviveAtEveryOffset() {
        for (int offset = 0; offset < 9; offset++) {
            for (int width = 0; width <= 32; width++) {
                Bits.Builder builder = new Bits.Builder();
                builder.append(-1, offset);
                builder.append(0xB5A3C96D, width);
                builder.append(-1, 3);
                String low = Integer.toBinaryString(0xB5A3C96D).substring(32 - width);
                assertThat(builder.build()).isEqualTo(Bits.parse("1".repeat(offset) + low + "111"));
                assertThat(builder.build().number(offset, width)).isEqualTo(Integer.parseUnsignedInt("0" + low, 2));
            }
        }
    }
}
