package csiloop.arrays;

import csiloop.settings.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The start of a NumPy .npy file, versions 1 to 3.
 *
 * @param bytes the header's own length
 * @param descr NumPy's type, such as {@code <c8}
 */
record NpyHeader(int bytes, String descr, boolean fortran, long[] shape) {
    private static final int MAX_TEXT_BYTES = 1 << 16;
    private static final Pattern DESCR = Pattern.compile("['\"]descr['\"]\\s*:\\s*(?:['\"]([^'\"]*)['\"]|\\[)");
    private static final Pattern FORTRAN = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\dL,\\s]*)\\)");
    private static final Pattern NUMERIC = Pattern.compile("([<>|=]?)([iufc])(\\d{1,2})");

    /** Reads up to the first number. */
    static NpyHeader read(InputStream in, Path file) throws IOException {
        byte[] start = take(in, 8, file);
        if (!new String(start, StandardCharsets.ISO_8859_1).startsWith("\u0093NUMPY")) {
            throw Limits.damaged(file, "an array does not begin as .npy does");
        }
        if (start[6] < 1 || start[6] > 3) {
            throw new InputException(file + ": .npy version " + start[6] + " is unknown; save it as version 1, 2 or 3");
        }
        int lengthBytes = start[6] == 1 ? 2 : 4;
        long length = Integer.toUnsignedLong(ByteBuffer.wrap(Arrays.copyOf(take(in, lengthBytes, file), 4))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt());
        if (length > MAX_TEXT_BYTES) {
            throw Limits.damaged(file, "the .npy header claims to be " + length + " bytes long");
        }
        String text = new String(take(in, (int) length, file), StandardCharsets.UTF_8);
        Matcher descr = DESCR.matcher(text);
        Matcher fortran = FORTRAN.matcher(text);
        Matcher shape = SHAPE.matcher(text);
        if (!descr.find() || !fortran.find() || !shape.find()) {
            throw Limits.damaged(file, "the .npy header lacks a valid descr, fortran_order or shape");
        }
        long[] sizes = Limits.sizes(shape.group(1), "[L,\\s]+");
        if (sizes.length > Limits.MAX_AXES) {
            throw Limits.damaged(file, "the .npy header claims " + sizes.length + " axes");
        }
        return new NpyHeader(
                start.length + lengthBytes + (int) length,
                Objects.requireNonNullElse(descr.group(1), "records"),
                fortran.group(1).equals("True"),
                sizes);
    }

    /** Empty if the entries are not numbers that can be read; {@link #unreadable} then says why. */
    Optional<EntryLayout> layout() {
        Matcher parts = NUMERIC.matcher(descr);
        if (!parts.matches()) {
            return Optional.empty();
        }
        ByteOrder order = parts.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        char kind = parts.group(2).charAt(0);
        int size = Integer.parseInt(parts.group(3));
        return kind == 'c'
                ? NumberType.of('f', size / 2).map(type -> EntryLayout.pairs(type, order))
                : NumberType.of(kind, size).map(type -> EntryLayout.real(type, order));
    }

    String unreadable() {
        return descr.matches(".?O\\d*")
                ? "pickled Python objects, which are never loaded; save a numeric array, such as np.stack(x).astype(complex)"
                : "NumPy type " + Limits.printable(descr) + "; save a numeric array, such as x.astype(complex)";
    }

    /** The bytes of all entries, which must be among the {@code heldBytes} that the header is part of. */
    long dataBytes(EntryLayout layout, long heldBytes, Path file, String what) {
        long claimed = Limits.product(Limits.product(shape), layout.bytes());
        if (claimed > heldBytes - bytes) {
            throw Limits.truncated(file, what, claimed, heldBytes - bytes);
        }
        return claimed;
    }

    Variable variable(String name, EntryLayout layout, Supplier<Entries> entries) {
        return new Variable(
                name, shape, layout.complex(), fortran ? Variable.Order.FORTRAN : Variable.Order.C, entries);
    }

    private static byte[] take(InputStream in, int count, Path file) throws IOException {
        byte[] taken = in.readNBytes(count);
        if (taken.length < count) {
            throw Limits.damaged(file, "the .npy header ends early");
        }
        return taken;
    }
}
