package csiloop.codebook;

import csiloop.settings.InputException;
import csiloop.settings.TextFiles;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * Codebooks as text. A line {@code # rows columns} starts a block, and each further line is one matrix of that shape, row
 * by row, as re,im pairs.
 */
public final class CodebookCsv {
    private static final Pattern HEADER = Pattern.compile("#\\s*([1-9]\\d{0,2})[\\s,]+([1-9]\\d{0,2})[\\s,]*");

    private CodebookCsv() {}

    /** One block for each rank, with every digit of the precoders. */
    public static String format(Codebook codebook, List<Integer> ranks) {
        return ranks.stream()
                .map(rank -> format(IntStream.range(0, codebook.size(rank))
                        .mapToObj(index -> codebook.precoder(rank, index))
                        .toList()))
                .collect(Collectors.joining());
    }

    /** One block. */
    public static String format(List<ZMatrixRMaj> matrices) {
        StringBuilder text = new StringBuilder("# " + matrices.get(0).numRows + " " + matrices.get(0).numCols + "\n");
        for (ZMatrixRMaj w : matrices) {
            text.append(Arrays.stream(w.data, 0, w.getDataLength())
                    .mapToObj(CodebookCsv::digits)
                    .collect(Collectors.joining(",", "", "\n")));
        }
        return text.toString();
    }

    /** The matrices of a user's file with one block, as they stand there. */
    public static List<ZMatrixRMaj> oneBlock(Path file) {
        List<List<ZMatrixRMaj>> blocks = parse(TextFiles.read(file, 16 << 20), file.toString());
        if (blocks.size() != 1) {
            throw new InputException(file + " has " + blocks.size() + " blocks, and must have one");
        }
        return blocks.get(0);
    }

    /** Unlike Double.toString, this gives the same text on every JDK. */
    private static String digits(double value) {
        return new BigDecimal(value)
                .round(new MathContext(17))
                .stripTrailingZeros()
                .toString();
    }

    /** The matrices of a bundled file with one block, as they stand there. */
    public static List<ZMatrixRMaj> bundled(String name) {
        return parse(TextFiles.resource("/csiloop/codebooks/" + name + ".csv").orElseThrow(), name)
                .get(0);
    }

    /** At least one block, and none that is empty. Messages start with {@code source}. */
    static List<List<ZMatrixRMaj>> parse(String text, String source) {
        List<List<ZMatrixRMaj>> blocks = new ArrayList<>();
        int rows = 0;
        int columns = 0;
        int number = 0;
        for (String line : text.lines().map(String::strip).toList()) {
            String where = source + ":" + ++number + ": ";
            Matcher header = HEADER.matcher(line);
            if (header.matches()) {
                rows = Integer.parseInt(header.group(1));
                columns = Integer.parseInt(header.group(2));
                blocks.add(new ArrayList<>());
            } else if (line.startsWith("#") || (blocks.isEmpty() && !line.isEmpty())) {
                throw new InputException(where + "expected '# PORTS RANK', such as '# 4 2'");
            } else if (!line.isEmpty()) {
                blocks.get(blocks.size() - 1).add(matrix(line, rows, columns, where));
            }
        }
        if (blocks.isEmpty() || blocks.stream().anyMatch(List::isEmpty)) {
            throw new InputException(
                    source + ": expected '# PORTS RANK' and at least one precoder after each such line");
        }
        return blocks;
    }

    private static ZMatrixRMaj matrix(String line, int rows, int columns, String where) {
        String[] cells = line.split(",", -1);
        if (cells.length != 2 * rows * columns) {
            throw new InputException(where + "a " + rows + " x " + columns + " precoder takes " + 2 * rows * columns
                    + " numbers (re,im pairs) between commas, not " + cells.length);
        }
        ZMatrixRMaj matrix = new ZMatrixRMaj(rows, columns);
        for (int i = 0; i < cells.length; i++) {
            try {
                matrix.data[i] = Double.parseDouble(cells[i]);
            } catch (NumberFormatException e) {
                throw new InputException(where + "value " + (i + 1) + " is not a number");
            }
        }
        return matrix;
    }
}
