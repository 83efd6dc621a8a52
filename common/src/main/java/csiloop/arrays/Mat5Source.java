package csiloop.arrays;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.zip.InflaterInputStream;
import us.hebi.matlab.mat.types.Source;

/**
 * The bytes of a MAT file, or of one compressed variable, for MFL. MFL's own sources use {@code sun.misc.Unsafe},
 * which newer JDKs warn about, take a cut-off file for a whole one, and never reach a variable's checksum.
 */
final class Mat5Source implements Source {

    private final Path file;
    private final InputStream in;
    private final long maxBytes;
    private final boolean inflated;
    private ByteOrder order = ByteOrder.LITTLE_ENDIAN;
    private long position;
    private boolean gaveData;

    Mat5Source(Path file, InputStream in, long maxBytes, boolean inflated) {
        this.file = file;
        this.in = in;
        this.maxBytes = maxBytes;
        this.inflated = inflated;
    }

    boolean inflated() {
        return inflated;
    }

    /** Refuses a header that claims more bytes than can follow. */
    void require(long bytes) {
        if (bytes > maxBytes - position) {
            throw inflated
                    ? Limits.damaged(
                            file, "a header claims " + bytes + " bytes, more than its compressed data can hold")
                    : Limits.truncated(file, "a variable", bytes, maxBytes - position);
        }
    }

    @Override
    public Source order(ByteOrder byteOrder) {
        order = byteOrder;
        return this;
    }

    @Override
    public ByteOrder order() {
        return order;
    }

    @Override
    public long getPosition() {
        return position;
    }

    @Override
    public void readBytes(byte[] buffer, int offset, int length) throws IOException {
        if (position == maxBytes && length > 0) {
            throw new EOFException("it ends early");
        }
        require(length);
        int held = in.readNBytes(buffer, offset, length);
        if (held < length) {
            throw Limits.truncated(file, "a variable", length, held);
        }
        position += length;
    }

    private ByteBuffer next(int bytes) throws IOException {
        byte[] data = new byte[bytes];
        readBytes(data, 0, bytes);
        return ByteBuffer.wrap(data).order(order);
    }

    @Override
    public byte readByte() throws IOException {
        return next(1).get();
    }

    @Override
    public short readShort() throws IOException {
        return next(Short.BYTES).getShort();
    }

    @Override
    public int readInt() throws IOException {
        return next(Integer.BYTES).getInt();
    }

    @Override
    public long readLong() throws IOException {
        return next(Long.BYTES).getLong();
    }

    @Override
    public float readFloat() throws IOException {
        return next(Float.BYTES).getFloat();
    }

    @Override
    public double readDouble() throws IOException {
        return next(Double.BYTES).getDouble();
    }

    @Override
    public void readShorts(short[] buffer, int offset, int length) throws IOException {
        next(length * Short.BYTES).asShortBuffer().get(buffer, offset, length);
    }

    @Override
    public void readInts(int[] buffer, int offset, int length) throws IOException {
        next(length * Integer.BYTES).asIntBuffer().get(buffer, offset, length);
    }

    @Override
    public void readLongs(long[] buffer, int offset, int length) throws IOException {
        next(length * Long.BYTES).asLongBuffer().get(buffer, offset, length);
    }

    @Override
    public void readFloats(float[] buffer, int offset, int length) throws IOException {
        next(length * Float.BYTES).asFloatBuffer().get(buffer, offset, length);
    }

    @Override
    public void readDoubles(double[] buffer, int offset, int length) throws IOException {
        next(length * Double.BYTES).asDoubleBuffer().get(buffer, offset, length);
    }

    /** A read-only buffer is a mapping of these very bytes, so they are only passed over. */
    @Override
    public void readByteBuffer(ByteBuffer buffer) throws IOException {
        gaveData = true;
        if (buffer.isReadOnly()) {
            skip(buffer.remaining());
        } else {
            readBytes(buffer.array(), buffer.arrayOffset() + buffer.position(), buffer.remaining());
        }
        buffer.position(buffer.limit());
    }

    @Override
    public void skip(long bytes) throws IOException {
        require(bytes);
        in.skipNBytes(bytes);
        position += bytes;
    }

    @Override
    public Source readInflated(int bytes, int bufferBytes) throws IOException {
        require(Integer.toUnsignedLong(bytes));
        InputStream packed = new Packed(position + bytes);
        return new Mat5Source(file, new InflaterInputStream(packed), (long) bytes * Limits.MAX_DEFLATE_RATIO, true)
                .order(order);
    }

    @Override
    public boolean isMutatedByChildren() {
        return true;
    }

    @Override
    public void close() throws IOException {
        try (in) {
            // The checksum is tested when the stream reaches its end.
            if (inflated && gaveData && in.readNBytes(Long.BYTES).length == Long.BYTES) {
                throw Limits.damaged(file, "a variable unpacks to more than its header claims");
            }
        }
    }

    /** This source up to a position. */
    private final class Packed extends InputStream {
        private final long end;

        Packed(long end) {
            this.end = end;
        }

        @Override
        public int read() throws IOException {
            return position == end ? -1 : Byte.toUnsignedInt(readByte());
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = (int) Math.min(length, end - position);
            readBytes(buffer, offset, count);
            return position == end && count == 0 ? -1 : count;
        }
    }
}
