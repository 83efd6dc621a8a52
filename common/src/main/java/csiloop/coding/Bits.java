package csiloop.coding;

import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** An immutable string of bits. Bit 0 is sent first. */
public final class Bits {
    private final BitSet ones;
    private final int length;

    private Bits(BitSet ones, int length) {
        this.ones = ones;
        this.length = length;
    }

    /** Asks for each bit once, in order. */
    public static Bits of(int length, IntPredicate bit) {
        BitSet ones = new BitSet(length);
        for (int i = 0; i < length; i++) {
            ones.set(i, bit.test(i));
        }
        return new Bits(ones, length);
    }

    /** From text such as {@code 0101}. */
    public static Bits parse(String text) {
        if (!text.chars().allMatch(c -> c == '0' || c == '1')) {
            throw new IllegalArgumentException("not a string of 0 and 1: " + text);
        }
        return of(text.length(), i -> text.charAt(i) == '1');
    }

    /** The first {@code length} bits, each byte giving its most significant bit first. */
    public static Bits fromBytes(byte[] bytes, int length) {
        return of(length, i -> (bytes[i / 8] & (0x80 >> (i % 8))) != 0);
    }

    /** The inverse of {@link #fromBytes}, with spare bits 0. */
    public byte[] toBytes() {
        byte[] bytes = new byte[(length + 7) / 8];
        for (int i = ones.nextSetBit(0); i >= 0; i = ones.nextSetBit(i + 1)) {
            bytes[i / 8] |= (byte) (0x80 >> (i % 8));
        }
        return bytes;
    }

    public int length() {
        return length;
    }

    public boolean get(int index) {
        return ones.get(Objects.checkIndex(index, length));
    }

    /** Bits {@code from} up to, but without, {@code end}. */
    public Bits slice(int from, int end) {
        return of(end - from, i -> get(from + i));
    }

    /** These bits, followed by those. */
    public Bits then(Bits next) {
        return of(length + next.length, i -> i < length ? get(i) : next.get(i - length));
    }

    /** The number of places where two strings of equal length differ. */
    public int distance(Bits other) {
        BitSet difference = (BitSet) ones.clone();
        difference.xor(other.ones);
        return difference.cardinality();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bits bits && bits.length == length && bits.ones.equals(ones);
    }

    @Override
    public int hashCode() {
        return 31 * ones.hashCode() + length;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(length);
        for (int i = 0; i < length; i++) {
            text.append(ones.get(i) ? '1' : '0');
        }
        return text.toString();
    }

    /** Appends numbers, most significant bit first. */
    public static final class Builder {
        private final BitSet ones = new BitSet();
        private int length;

        public void append(int value, int width) {
            for (int bit = width - 1; bit >= 0; bit--) {
                ones.set(length++, ((value >> bit) & 1) != 0);
            }
        }

        public Bits build() {
            return new Bits((BitSet) ones.clone(), length);
        }
    }
}
