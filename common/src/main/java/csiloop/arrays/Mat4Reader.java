package csiloop.arrays;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads MAT files of version 4, in place: a row of matrices, each after five integers and its name. */
final class Mat4Reader {
    private static final int HEADER_BYTES = 20;
    private static final int MAX_NAME_BYTES = 256;
    private static final List<NumberType> TYPES =
            List.of(NumberType.F8, NumberType.F4, NumberType.I4, NumberType.I2, NumberType.U2, NumberType.U1);

    private Mat4Reader() {}

    /** The byte order in which this is a matrix header, if there is one. The format has no signature. */
    static Optional<ByteOrder> order(byte[] header) {
        return Stream.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)
                .filter(order -> header.length >= HEADER_BYTES
                        && valid(ByteBuffer.wrap(header).order(order)))
                .findFirst();
    }

    /** The first integer's decimal digits are the byte order, 0, the number type, and numeric, text or sparse. */
    private static boolean valid(ByteBuffer header) {
        int code = header.getInt(0);
        return code >= 0
                && code / 100 == (header.order().equals(ByteOrder.BIG_ENDIAN) ? 10 : 0)
                && code / 10 % 10 < TYPES.size()
                && code % 10 <= 2
                && header.getInt(4) >= 0
                && header.getInt(8) >= 0
                && header.getInt(12) >>> 1 == 0
                && header.getInt(16) > 1
                && header.getInt(16) <= MAX_NAME_BYTES;
    }

    static ArrayFile read(Path file, ByteOrder order) throws IOException {
        List<Variable> variables = new ArrayList<>();
        Map<String, String> others = new LinkedHashMap<>();
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            while (in.getFilePointer() < in.length()) {
                Limits.requireFew(file, variables.size() + others.size());
                byte[] fields = new byte[HEADER_BYTES];
                ByteBuffer header = ByteBuffer.wrap(fields).order(order);
                if (in.read(fields) < HEADER_BYTES || !valid(header)) {
                    throw Limits.damaged(file, "a matrix has no valid header");
                }
                byte[] letters = new byte[header.getInt(16)];
                if (in.read(letters) < letters.length) {
                    throw Limits.damaged(file, "a name ends early");
                }
                String name = new String(letters, 0, letters.length - 1, StandardCharsets.ISO_8859_1);
                EntryLayout layout = EntryLayout.real(TYPES.get(header.getInt(0) / 10 % 10), order);
                long[] shape = {header.getInt(4), header.getInt(8)};
                boolean complex = header.getInt(12) == 1;
                long count = Limits.product(shape);
                long bytes = Limits.product(count, layout.bytes(), complex ? 2 : 1);
                long first = in.getFilePointer();
                if (bytes > in.length() - first) {
                    throw Limits.truncated(file, Limits.printable(name), bytes, in.length() - first);
                }
                if (header.getInt(0) % 10 == 0) {
                    variables.add(new Variable(name, shape, complex, Variable.Order.MATLAB, () -> {
                        Entries re = layout.map(file, first, count);
                        return complex ? Entries.of(re::re, layout.map(file, first + bytes / 2, count)::re) : re;
                    }));
                } else {
                    others.put(name, header.getInt(0) % 10 == 1 ? "text" : Mat5Variables.SPARSE);
                }
                in.seek(first + bytes);
            }
        }
        return new ArrayFile(file, "MAT v4", variables, others);
    }
}
