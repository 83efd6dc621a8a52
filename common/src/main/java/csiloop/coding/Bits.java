package csiloop.coding;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** An immutable string of bits. Bit 0 is sent first. */
public final class Bits {
    /** Bit 0 is the most significant of byte 0. Spare bits are 0. */
    private final byte[] bytes;

    private final int length;

    private Bits(byte[] bytes, int length) {
        this.bytes = bytes;
        this.length = length;
    }

    /** Asks for each bit once, in order. */
    public static Bits of(int length, IntPredicate bit) {
        byte[] bytes = new byte[bytesFor(length)];
        for (int i = 0; i < length; i++) {
            bytes[i >> 3] |= (byte) ((bit.test(i) ? 0x80 : 0) >> (i & 7));
        }
        return new Bits(bytes, length);
    }

    private static int bytesFor(int length) {
        return (length + 7) / 8;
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
        Objects.checkFromIndexSize(0, bytesFor(length), bytes.length);
        byte[] used = Arrays.copyOf(bytes, bytesFor(length));
        if (length % 8 != 0) {
            used[used.length - 1] &= (byte) (0xFF00 >> (length % 8));
        }
        return new Bits(used, length);
    }

    /** The inverse of {@link #fromBytes}, with spare bits 0. */
    public byte[] toBytes() {
        return bytes.clone();
    }

    public int length() {
        return length;
    }

    public boolean get(int index) {
        return bit(Objects.checkIndex(index, length)) != 0;
    }

    /** The number that at most 32 bits spell, most significant first. */
    public int number(int from, int width) {
        Objects.checkFromIndexSize(from, width, length);
        long value = 0;
        for (int i = from >> 3; i != bytesFor(from + width); i++) {
            value = value << 8 | Byte.toUnsignedInt(bytes[i]);
        }
        return (int) (value >>> (-(from + width) & 7) & (1L << width) - 1);
    }

    private int bit(int index) {
        return bytes[index >> 3] >> (~index & 7) & 1;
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
        int different = 0;
        for (int i = 0; i < bytes.length; i++) {
            different += Integer.bitCount((bytes[i] ^ other.bytes[i]) & 0xFF);
        }
        return different;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bits bits && bits.length == length && Arrays.equals(bits.bytes, bytes);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(bytes) + length;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(length);
        for (int i = 0; i < length; i++) {
            text.append(bit(i));
        }
        return text.toString();
    }

    /** Appends numbers, most significant bit first. */
    public static final class Builder {
        private byte[] bytes = new byte[32];
        private int length;

        public void append(int value, int width) {
            if (bytesFor(length + width) > bytes.length) {
                bytes = Arrays.copyOf(bytes, 2 * bytesFor(length + width));
            }
            int end = length + width;
            long rest = (value & (1L << width) - 1) << (-end & 7);
            for (int i = bytesFor(end) - 1; rest != 0; i--, rest >>>= 8) {
                bytes[i] |= (byte) rest;
            }
            length = end;
        }

        public Bits build() {
            return fromBytes(bytes, length);
        }
    }
}
