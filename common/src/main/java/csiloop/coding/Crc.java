package csiloop.coding;

import java.util.function.IntPredicate;

/** The cyclic redundancy checks of TS 36.212 5.1.1: the register starts at 0, with no reflection and no final inversion. */
public final class Crc {
    private Crc() {}

    /** The polynomial is given without its highest term. */
    public static int remainder(int polynomial, int width, IntPredicate bit, int count) {
        int register = 0;
        for (int i = 0; i < count; i++) {
            int feedback = (register >> (width - 1) ^ (bit.test(i) ? 1 : 0)) & 1;
            register = register << 1 ^ (-feedback & polynomial);
        }
        return register & ((1 << width) - 1);
    }

    /** The same as bits, the highest power first. */
    static Bits of(int polynomial, int width, Bits bits) {
        int remainder = remainder(polynomial, width, bits::get, bits.length());
        return Bits.of(width, i -> (remainder >> (width - 1 - i) & 1) != 0);
    }
}
