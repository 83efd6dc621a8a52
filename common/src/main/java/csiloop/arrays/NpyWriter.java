package csiloop.arrays;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Streams one complex64 array in C order (the last index runs fastest) to NumPy's .npy format, version 1.0. */
public final class NpyWriter implements Closeable {
    private static final byte[] MAGIC_AND_VERSION = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0};
    private static final int DATA_ALIGNMENT_BYTES = 64;
    private static final int MAX_AXES = 32;

    private final OutputStream out;
    private final long expected;
    private final ByteBuffer entry = ByteBuffer.allocate(2 * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private long written;

    /** Writes the header. The stream need not be buffered, and is closed with this writer. */
    public NpyWriter(OutputStream out, long[] shape) throws IOException {
        if (shape.length > MAX_AXES || Arrays.stream(shape).anyMatch(size -> size < 0)) {
            throw new IllegalArgumentException("NumPy has no array of shape " + Arrays.toString(shape));
        }
        expected = Arrays.stream(shape).reduce(1, Math::multiplyExact);
        this.out = new BufferedOutputStream(out);
        this.out.write(header(shape));
    }

    /** Appends the next entry. */
    public void write(float re, float im) throws IOException {
        if (written == expected) {
            throw new IllegalStateException("the array already has all its " + expected + " entries");
        }
        out.write(entry.putFloat(0, re).putFloat(Float.BYTES, im).array());
        written++;
    }

    /** Closes the stream, and then fails if entries are missing. */
    @Override
    public void close() throws IOException {
        out.close();
        if (written != expected) {
            throw new IllegalStateException("the array has only " + written + " of its " + expected + " entries");
        }
    }

    private static byte[] header(long[] shape) {
        String sizes = Arrays.stream(shape).mapToObj(Long::toString).collect(Collectors.joining(", "));
        // A Python tuple of one needs its comma.
        String text =
                "{'descr': '<c8', 'fortran_order': False, 'shape': (" + sizes + (shape.length == 1 ? "," : "") + "), }";
        int prefixBytes = MAGIC_AND_VERSION.length + Short.BYTES;
        int padding = Math.floorMod(-(prefixBytes + text.length() + 1), DATA_ALIGNMENT_BYTES);
        byte[] padded = (text + " ".repeat(padding) + "\n").getBytes(StandardCharsets.US_ASCII);
        return ByteBuffer.allocate(prefixBytes + padded.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(MAGIC_AND_VERSION)
                .putShort((short) padded.length)
                .put(padded)
                .array();
    }
}
