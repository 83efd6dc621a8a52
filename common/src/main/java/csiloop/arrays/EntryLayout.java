package csiloop.arrays;

import csiloop.settings.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/**
 * How an entry lies in a run of equal entries.
 *
 * @param imOffset negative for a real entry
 */
record EntryLayout(NumberType type, ByteOrder order, int bytes, int reOffset, int imOffset) {
    /** One buffer holds less than 2 GiB, so a file is mapped in pieces of 2^24 entries. */
    private static final int PIECE_BITS = 24;

    private static final long PIECE_ENTRIES = 1L << PIECE_BITS;

    static EntryLayout real(NumberType type, ByteOrder order) {
        return new EntryLayout(type, order, type.bytes(), 0, -1);
    }

    static EntryLayout pairs(NumberType type, ByteOrder order) {
        return new EntryLayout(type, order, 2 * type.bytes(), 0, type.bytes());
    }

    boolean complex() {
        return imOffset >= 0;
    }

    /** Entries that stay on disk until they are used. The caller has checked that the file holds them. */
    Entries map(Path file, long firstByte, long count) {
        ByteBuffer[] pieces = new ByteBuffer[(int) ((count + PIECE_ENTRIES - 1) >> PIECE_BITS)];
        try (FileChannel channel = FileChannel.open(file)) {
            for (int piece = 0; piece < pieces.length; piece++) {
                long first = piece * PIECE_ENTRIES;
                long length = Math.min(PIECE_ENTRIES, count - first) * bytes;
                pieces[piece] = channel.map(FileChannel.MapMode.READ_ONLY, firstByte + first * bytes, length)
                        .order(order);
            }
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
        return Entries.of(
                at -> type.read(pieces[(int) (at >> PIECE_BITS)], (int) (at % PIECE_ENTRIES) * bytes + reOffset),
                at -> complex()
                        ? type.read(pieces[(int) (at >> PIECE_BITS)], (int) (at % PIECE_ENTRIES) * bytes + imOffset)
                        : 0);
    }

    Entries wrap(byte[] data) {
        ByteBuffer buffer = ByteBuffer.wrap(data).order(order);
        return Entries.of(
                at -> type.read(buffer, (int) at * bytes + reOffset),
                at -> complex() ? type.read(buffer, (int) at * bytes + imOffset) : 0);
    }
}
