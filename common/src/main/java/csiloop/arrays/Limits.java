package csiloop.arrays;

import csiloop.settings.InputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;

/** What keeps a file's own claims from costing much memory, or from garbling a message. */
public final class Limits {
    /** The most that is unpacked into memory. Plain numbers on disk are mapped instead, whatever their size. */
    public static final long MAX_LOADED_BYTES = 256L << 20;

    static final int MAX_AXES = 32;
    static final int MAX_VARIABLES = 10_000;

    /** Deflate cannot pack tighter than 1032 to 1. */
    static final int MAX_DEFLATE_RATIO = 1032;

    private static final int MAX_NAME_CHARS = 80;
    private static final String DAMAGED = "; the file is truncated or damaged, so copy or save it again";

    private Limits() {}

    /** The product of sizes, which stops at {@link Long#MAX_VALUE}. */
    public static long product(long... sizes) {
        long product = 1;
        for (long size : sizes) {
            product = size != 0 && product > Long.MAX_VALUE / size ? Long.MAX_VALUE : product * size;
        }
        return product;
    }

    /** The whole numbers between the separators. One too long for a long counts as {@link Long#MAX_VALUE}. */
    static long[] sizes(String text, String separators) {
        return Arrays.stream(text.split(separators, -1))
                .filter(size -> !size.isEmpty())
                .mapToLong(size -> size.length() > 18 ? Long.MAX_VALUE : Long.parseLong(size))
                .toArray();
    }

    static void requireLoadable(Path file, String what, long bytes) {
        if (bytes > MAX_LOADED_BYTES) {
            throw new InputException(file + ": " + what + " unpacks to " + (((bytes - 1) >> 20) + 1)
                    + " MiB, past the limit of " + (MAX_LOADED_BYTES >> 20)
                    + " MiB; save it as .npy, or as HDF5 without chunks, which are read in place at any size");
        }
    }

    static InputException truncated(Path file, String what, long claimedBytes, long heldBytes) {
        return new InputException(file + ": the header of " + what + " claims "
                + (claimedBytes == Long.MAX_VALUE ? "more than 2^63" : claimedBytes) + " bytes, but only " + heldBytes
                + " follow" + DAMAGED);
    }

    static InputException damaged(Path file, String why) {
        return new InputException(file + ": " + why + DAMAGED);
    }

    static InputException damaged(Path file, String why, Throwable cause) {
        String detail = printable(Objects.requireNonNullElse(cause.getMessage(), "it ends early"));
        return new InputException(file + ": " + why + " (" + detail + ")" + DAMAGED, cause);
    }

    static void requireFew(Path file, int variables) {
        if (variables > MAX_VARIABLES) {
            throw new InputException(
                    file + " is past the limit of " + MAX_VARIABLES + " variables; save the array by itself");
        }
    }

    /** Text from a file as one short line. */
    static String printable(String text) {
        String line = text.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
        return line.length() > MAX_NAME_CHARS ? line.substring(0, MAX_NAME_CHARS) + "..." : line;
    }
}
