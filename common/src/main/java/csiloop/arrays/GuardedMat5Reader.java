package csiloop.arrays;

import csiloop.settings.InputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5File;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.format.Mat5Tag;
import us.hebi.matlab.mat.format.Mat5Type;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Source;

/** MFL's reader, with every size that it would allocate checked first, and large plain arrays mapped. */
final class GuardedMat5Reader extends Mat5Reader {
    private static final int MAX_DEPTH = 32;
    private static final int MIN_MAPPED_BYTES = 1 << 12;

    /** What an array's own objects take in memory, roughly. */
    private static final int ARRAY_BYTES = 256;

    private final Path file;
    private final Mat5Source bytes;
    private long loadedBytes;
    private int depth;

    private GuardedMat5Reader(Path file, Mat5Source bytes, EntryFilter wanted) {
        super(bytes);
        this.file = file;
        this.bytes = bytes;
        filter = wanted;
        bufferAllocator = new Allocator();
    }

    /** The variables that are wanted. The filter sees the header of each. */
    static Mat5File read(Path file, EntryFilter wanted) {
        try (Mat5Source bytes =
                new Mat5Source(file, new BufferedInputStream(Files.newInputStream(file)), Files.size(file), false)) {
            return new GuardedMat5Reader(file, bytes, wanted)
                    .disableSubsystemProcessing()
                    .readMat();
        } catch (IOException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw cause instanceof InputException known
                    ? known
                    : Limits.damaged(file, "a MAT variable cannot be read", cause);
        }
    }

    @Override
    protected Mat5Reader createChildReader(Source inflated) {
        return new GuardedMat5Reader(file, (Mat5Source) inflated, filter);
    }

    @Override
    protected Mat5Tag readTagWithExpectedType(Mat5Type expected) throws IOException {
        Mat5Tag tag = super.readTagWithExpectedType(expected);
        bytes.require(Integer.toUnsignedLong(tag.getNumBytes()));
        charge(expected == Mat5Type.Matrix ? ARRAY_BYTES : Integer.toUnsignedLong(tag.getNumBytes()));
        return tag;
    }

    @Override
    protected Array readNestedArray() throws IOException {
        if (++depth > MAX_DEPTH) {
            throw new InputException(
                    file + ": structs are nested past the limit of " + MAX_DEPTH + "; save the array by itself");
        }
        Array array = super.readNestedArray();
        depth--;
        return array;
    }

    @Override
    protected Array readCell(EntryHeader header) throws IOException {
        chargeArrays(header, 1);
        return super.readCell(header);
    }

    @Override
    protected Array[][] readValues(EntryHeader header, int fields, String[] names) throws IOException {
        chargeArrays(header, fields);
        return super.readValues(header, fields, names);
    }

    private void chargeArrays(EntryHeader header, int each) {
        long tagBytes = Limits.product(Limits.product(Mat5Variables.shape(header.getDimensions())), each, Long.BYTES);
        bytes.require(tagBytes);
        charge(tagBytes);
    }

    private void charge(long more) {
        loadedBytes += more;
        Limits.requireLoadable(file, "a variable", loadedBytes);
    }

    private final class Allocator implements BufferAllocator {
        /** MFL asks just before it reads the data. Nested arrays may be text, which it decodes into the buffer. */
        @Override
        public ByteBuffer allocate(int count) {
            // Decoded text takes up to twice its stored size.
            bytes.require(Integer.toUnsignedLong(count) / (depth == 0 ? 1 : 2));
            if (depth > 0 || bytes.inflated() || count < MIN_MAPPED_BYTES) {
                charge(Integer.toUnsignedLong(count));
                return ByteBuffer.allocate(count);
            }
            try (FileChannel channel = FileChannel.open(file)) {
                return channel.map(FileChannel.MapMode.READ_ONLY, bytes.getPosition(), count);
            } catch (IOException e) {
                throw InputException.cannot("read", file, e);
            }
        }

        @Override
        public void release(ByteBuffer buffer) {
            // The garbage collector frees both kinds.
        }
    }
}
