package csiloop.arrays;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/** How one real number is stored. */
enum NumberType {
    I1(1),
    U1(1),
    I2(2),
    U2(2),
    I4(4),
    U4(4),
    I8(8),
    U8(8),
    F4(4),
    F8(8);

    private final int bytes;

    NumberType(int bytes) {
        this.bytes = bytes;
    }

    /** From NumPy's letter (i, u or f) and a size. */
    static Optional<NumberType> of(char kind, int bytes) {
        String name = String.valueOf(Character.toUpperCase(kind)) + bytes;
        return Arrays.stream(values()).filter(type -> type.name().equals(name)).findFirst();
    }

    int bytes() {
        return bytes;
    }

    double read(ByteBuffer buffer, int at) {
        return switch (this) {
            case I1 -> buffer.get(at);
            case U1 -> Byte.toUnsignedInt(buffer.get(at));
            case I2 -> buffer.getShort(at);
            case U2 -> Short.toUnsignedInt(buffer.getShort(at));
            case I4 -> buffer.getInt(at);
            case U4 -> (double) Integer.toUnsignedLong(buffer.getInt(at));
            case I8 -> (double) buffer.getLong(at);
            case U8 -> (double) (buffer.getLong(at) >>> 1) * 2 + (double) (buffer.getLong(at) & 1);
            case F4 -> buffer.getFloat(at);
            case F8 -> buffer.getDouble(at);
        };
    }
}
