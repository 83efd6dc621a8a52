package csiloop.arrays;

import csiloop.settings.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import us.hebi.matlab.mat.format.Mat5Reader.EntryHeader;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Struct;

/** Lists the arrays of a MAT file of versions 5 to 7. A field of a struct is named as in MATLAB: {@code s.h}. */
final class Mat5Variables {
    static final String SPARSE = "sparse; save full(x)";
    static final String CELLS = "a cell array; join cells of equal size, as in cat(4, c{:}), and save that";

    private final Path file;
    private final List<Variable> variables = new ArrayList<>();
    private final Map<String, String> others = new LinkedHashMap<>();

    private Mat5Variables(Path file) {
        this.file = file;
    }

    static ArrayFile read(Path file) {
        Mat5Variables found = new Mat5Variables(file);
        List<EntryHeader> headers = new ArrayList<>();
        GuardedMat5Reader.read(file, header -> {
            headers.add(header);
            Limits.requireFew(file, headers.size());
            return false;
        });
        headers.forEach(found::list);
        return new ArrayFile(file, "MAT v5 to v7", found.variables, found.others);
    }

    static long[] shape(int[] dimensions) {
        return Arrays.stream(dimensions).mapToLong(Integer::toUnsignedLong).toArray();
    }

    private void list(EntryHeader header) {
        String name = header.getName();
        long[] shape = shape(header.getDimensions());
        if (header.getType() == MatlabType.Structure && Limits.product(shape) == 1) {
            // Only reading a struct shows its fields. One that cannot be read must not bar the other variables.
            try {
                listFields(name, name, (Struct) load(name), array -> array);
            } catch (InputException e) {
                others.put(name, "a struct that cannot be read: " + e.getMessage());
            }
        } else {
            add(name, header.getType(), shape, header.isComplex(), () -> load(name));
        }
    }

    /** Keeps only the way to each field, so that no more than one struct is in memory. */
    private void listFields(String root, String name, Struct struct, UnaryOperator<Array> fromRoot) {
        for (String field : struct.getFieldNames()) {
            Limits.requireFew(file, variables.size() + others.size());
            Array value = struct.get(field);
            UnaryOperator<Array> way = array -> ((Struct) fromRoot.apply(array)).get(field);
            if (value instanceof Struct inner && inner.getNumElements() == 1) {
                listFields(root, name + "." + field, inner, way);
            } else {
                boolean complex = value instanceof Matrix matrix && matrix.isComplex();
                add(
                        name + "." + field,
                        value.getType(),
                        shape(value.getDimensions()),
                        complex,
                        () -> way.apply(load(root)));
            }
        }
    }

    private void add(String name, MatlabType type, long[] shape, boolean complex, Supplier<Array> array) {
        switch (type) {
            case Double, Single, Int8, UInt8, Int16, UInt16, Int32, UInt32, Int64, UInt64 ->
                variables.add(
                        new Variable(name, shape, complex, Variable.Order.MATLAB, () -> entries(name, shape, array)));
            case Cell -> others.put(name, CELLS);
            case Sparse -> others.put(name, SPARSE);
            case Character -> others.put(name, "text");
            case Structure -> others.put(name, "an array of structs; join a field, as in cat(4, s.h), and save that");
            default -> others.put(name, "an object");
        }
    }

    private Entries entries(String name, long[] shape, Supplier<Array> array) {
        if (Limits.product(shape) > Integer.MAX_VALUE) {
            throw Limits.damaged(
                    file, "the header of " + Limits.printable(name) + " claims more entries than the format can hold");
        }
        Matrix matrix = (Matrix) array.get();
        return Entries.of(
                at -> matrix.getDouble((int) at), at -> matrix.isComplex() ? matrix.getImaginaryDouble((int) at) : 0);
    }

    private Array load(String name) {
        List<Array> loaded = new ArrayList<>();
        for (MatFile.Entry entry : GuardedMat5Reader.read(
                        file, header -> header.getName().equals(name))
                .getEntries()) {
            if (entry.getName().equals(name)) {
                loaded.add(entry.getValue());
            }
        }
        if (loaded.size() != 1) {
            throw Limits.damaged(file, loaded.size() + " variables are named " + Limits.printable(name));
        }
        return loaded.get(0);
    }
}
