package csiloop.codebook;

import csiloop.math.Matrices;
import csiloop.math.Subspaces;
import csiloop.settings.InputException;
import csiloop.settings.TextFiles;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** Reads a user's codebook. A format only has to give a list of matrices for each rank; the checks are shared. */
final class CodebookFile {
    private static final int MAX_BYTES = 16 << 20;
    private static final int MAX_PORTS = 64;
    private static final int MAX_RANK = 8;
    private static final int MAX_PRECODERS = 4096;

    /** The whole table travels to the UEs in one frame. */
    private static final int MAX_ENTRIES = 1 << 18;

    /** For each entry of rank W^H W - I. Tables printed with four decimals pass. */
    private static final double TOLERANCE = 1e-3;

    private CodebookFile() {}

    static boolean looksLikePath(String text) {
        return text.contains("/") || text.contains("\\") || text.matches(".*\\.[A-Za-z]\\w*");
    }

    static Codebook read(Path file) {
        if (!file.toString().toLowerCase(Locale.ROOT).endsWith(".csv")) {
            throw new InputException(file + ": the name of a codebook file must end in .csv");
        }
        return checked(file, CodebookCsv.parse(TextFiles.read(file, MAX_BYTES), file.toString()));
    }

    private static Codebook checked(Path file, List<List<ZMatrixRMaj>> blocks) {
        int ports = blocks.get(0).get(0).numRows;
        SortedMap<Integer, List<ZMatrixRMaj>> byRank = new TreeMap<>();
        long entries = 0;
        for (List<ZMatrixRMaj> block : blocks) {
            int rank = block.get(0).numCols;
            String where = file + ": rank " + rank;
            entries += (long) block.size() * ports * rank;
            if (block.get(0).numRows != ports) {
                throw new InputException(
                        where + " has " + block.get(0).numRows + " ports, but the first block has " + ports);
            } else if (rank > ports) {
                throw new InputException(
                        where + " is more than the " + ports + " ports. Rows are ports, and columns layers");
            } else if (byRank.containsKey(rank)) {
                throw new InputException(where + " comes twice; join its blocks");
            } else if (ports > MAX_PORTS || rank > MAX_RANK || block.size() > MAX_PRECODERS || entries > MAX_ENTRIES) {
                throw new InputException(file + " is too large. The limits are " + MAX_PORTS + " ports, rank "
                        + MAX_RANK + ", " + MAX_PRECODERS + " precoders of one rank, and " + MAX_ENTRIES
                        + " complex entries in all");
            }
            byRank.put(
                    rank,
                    IntStream.range(0, block.size())
                            .mapToObj(index -> orthonormal(block.get(index), where + ", index " + index))
                            .toList());
        }
        return TableCodebook.of(List.copyOf(byRank.values()));
    }

    private static ZMatrixRMaj orthonormal(ZMatrixRMaj given, String where) {
        double largest = Arrays.stream(given.data).map(Math::abs).max().orElseThrow();
        if (largest == 0 || !Double.isFinite(largest)) {
            throw new InputException(where + ": the entries must be finite, and not all 0");
        }
        // Dividing first keeps the squares of very large or small entries in range.
        ZMatrixRMaj w = given.copy();
        Arrays.setAll(w.data, i -> given.data[i] / largest);
        w = Matrices.scaled(w, Math.sqrt(w.numCols / Matrices.power(w)));
        ZMatrixRMaj gram = Matrices.adjointTimes(w, w);
        CommonOps_ZDRM.subtract(gram, CommonOps_ZDRM.identity(w.numCols), gram);
        double error = CommonOps_ZDRM.elementMaxAbs(gram);
        if (error > TOLERANCE) {
            throw new InputException(where
                    + String.format(
                            Locale.ROOT,
                            ": the columns must be orthogonal and of equal norm within %s, but are off by %.2g. Entries go row by row",
                            TOLERANCE,
                            error));
        }
        return Subspaces.polar(w);
    }
}
