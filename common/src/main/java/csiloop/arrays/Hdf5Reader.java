package csiloop.arrays;

import csiloop.settings.InputException;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.CompoundDataType.CompoundDataMember;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lists the arrays of an HDF5 file, or of a MAT file of version 7.3, which is one. Links are never followed. */
final class Hdf5Reader {
    private static final int MAX_DEPTH = 32;
    private static final int MAX_ENTRY_BYTES = 64;

    private final Path file;
    private final boolean matlab;
    private final List<Variable> variables = new ArrayList<>();
    private final Map<String, String> others = new LinkedHashMap<>();
    private int nodes;

    private Hdf5Reader(Path file, boolean matlab) {
        this.file = file;
        this.matlab = matlab;
    }

    static ArrayFile read(Path file, boolean matlab) {
        Hdf5Reader reader = new Hdf5Reader(file, matlab);
        return reader.opened(hdf -> {
            long claimed = hdf.getHdfBackingStorage().getSuperblock().getEndOfFileAddress();
            if (claimed > hdf.size()) {
                throw Limits.truncated(file, "the file", claimed, hdf.size());
            }
            reader.list(hdf, "", List.of(hdf.getAddress()));
            return new ArrayFile(file, matlab ? "MAT v7.3" : "HDF5", reader.variables, reader.others);
        });
    }

    /** jHDF meets a damaged file with unchecked exceptions of many kinds. */
    private <T> T opened(Function<HdfFile, T> use) {
        try (HdfFile hdf = open()) {
            return use.apply(hdf);
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw Limits.damaged(file, "its HDF5 structure cannot be read", e);
        } catch (OutOfMemoryError | StackOverflowError e) {
            // It has no hook to check a claimed count or an address, and all that it has built is garbage by now.
            throw Limits.damaged(file, "its HDF5 structure claims more than memory can hold, or leads in a circle");
        }
    }

    /** From a file, jHDF allocates whatever length a header claims before it reads. From a buffer, it takes a slice. */
    private HdfFile open() throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            return channel.size() > Integer.MAX_VALUE
                    ? new HdfFile(file)
                    : HdfFile.fromByteBuffer(channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size()));
        }
    }

    private void list(Group group, String prefix, List<Long> ancestors) {
        for (Node node : new TreeMap<>(group.getChildren()).values()) {
            Limits.requireFew(file, ++nodes);
            String name = prefix + node.getName();
            if (matlab && name.startsWith("#")) {
                continue;
            }
            if (node.isLink()) {
                others.put(name, "a link; name what it points to");
            } else if (node instanceof Dataset dataset) {
                add(name, dataset);
            } else if (node.getAttribute("MATLAB_sparse") != null) {
                others.put(name, Mat5Variables.SPARSE);
            } else if (node instanceof Group inner
                    && !ancestors.contains(node.getAddress())
                    && ancestors.size() < MAX_DEPTH) {
                list(
                        inner,
                        name + (matlab ? "." : "/"),
                        Stream.concat(ancestors.stream(), Stream.of(node.getAddress()))
                                .toList());
            }
        }
    }

    private void add(String name, Dataset dataset) {
        Attribute attribute = dataset.getAttribute("MATLAB_class");
        String matlabClass = attribute == null ? "double" : String.valueOf(attribute.getData());
        Optional<EntryLayout> layout = layout(dataset.getDataType());
        if (matlabClass.equals("cell")) {
            others.put(name, Mat5Variables.CELLS);
        } else if (!matlabClass.matches("double|single|logical|u?int\\d+")) {
            others.put(name, "MATLAB class " + Limits.printable(matlabClass));
        } else if (dataset.getAttribute("MATLAB_empty") != null) {
            others.put(name, "empty");
        } else if (layout.isEmpty()) {
            others.put(name, "not integers, floats, doubles or pairs of them named r and i, or real and imag");
        } else {
            int[] stored = dataset.getDimensions();
            // MATLAB's first index runs fastest, so it stores its axes in reverse.
            long[] shape = IntStream.range(0, stored.length)
                    .mapToLong(axis -> Integer.toUnsignedLong(stored[matlab ? stored.length - 1 - axis : axis]))
                    .toArray();
            String path = dataset.getPath();
            variables.add(new Variable(
                    name,
                    shape,
                    layout.get().complex(),
                    matlab ? Variable.Order.MATLAB : Variable.Order.C,
                    () -> opened(hdf -> new Hdf5Data(file, Limits.printable(name), layout.get(), Limits.product(shape))
                            .read(hdf.getDatasetByPath(path), hdf.getUserBlockSize()))));
        }
    }

    private static Optional<EntryLayout> layout(DataType type) {
        if (type instanceof FloatingPoint number) {
            return NumberType.of('f', type.getSize()).map(known -> EntryLayout.real(known, number.getByteOrder()));
        } else if (type instanceof FixedPoint number && number.getBitPrecision() == Byte.SIZE * type.getSize()) {
            return NumberType.of(number.isSigned() ? 'i' : 'u', type.getSize())
                    .map(known -> EntryLayout.real(known, number.getByteOrder()));
        } else if (type instanceof CompoundDataType pair
                && pair.getMembers().size() == 2
                && type.getSize() <= MAX_ENTRY_BYTES) {
            return member(pair, "r|re|real")
                    .flatMap(re -> member(pair, "i|im|imag|imaginary")
                            .flatMap(im -> layout(re.getDataType())
                                    .filter(part -> !part.complex()
                                            && layout(im.getDataType()).equals(Optional.of(part)))
                                    .map(part -> new EntryLayout(
                                            part.type(),
                                            part.order(),
                                            type.getSize(),
                                            re.getOffset(),
                                            im.getOffset()))));
        }
        return Optional.empty();
    }

    private static Optional<CompoundDataMember> member(CompoundDataType pair, String names) {
        return pair.getMembers().stream()
                .filter(member -> member.getName().toLowerCase(Locale.ROOT).matches(names)
                        && member.getOffset() >= 0
                        && member.getOffset()
                                <= pair.getSize() - member.getDataType().getSize())
                .findFirst();
    }
}
