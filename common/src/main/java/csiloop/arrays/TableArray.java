package csiloop.arrays;

import csiloop.arrays.TextLayout.Order;
import csiloop.arrays.TextLayout.Parts;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Turns a table into an array, once it is certain where the imaginary parts are and how rows fold into axes. */
final class TableArray {
    private static final Pattern OWN_HEADER = Pattern.compile("\"?# shape(?: \\d++)++[\\s\",;]*+");
    private static final Pattern SHAPE = Pattern.compile("(?i)[#%] ?shape[ :=(\\[]++(\\d[\\dx ]*+)[)\\]]?");
    private static final Pattern RE = name("re|real|realteil|i");
    private static final Pattern IM = name("im|imag|imaginary|imagin\u00E4rteil|q");
    private static final Pattern OTHER = name("mag|magnitude|abs|amplitude|phase|angle|time|index|freq|frequency");

    private final Path file;
    private final TextTable table;
    private final TextLayout layout;

    private TableArray(Path file, TextTable table, TextLayout layout) {
        this.file = file;
        this.table = table;
        this.layout = layout;
    }

    static ArrayFile read(Path file, List<TextLine> lines, TextLayout layout) {
        if (lines.stream().allMatch(TextLine::isHeading)) {
            throw new InputException(
                    file + " has no row of numbers. Is it empty, or does every row start with a label?");
        }
        TextTable table = new TextTable(lines, layout);
        table.refuseDecimalCommas();
        return new TableArray(file, table, layout).array();
    }

    /** One of these words in a column's name, as in re, re1, Re(h11) or h_re. */
    private static Pattern name(String words) {
        return Pattern.compile("(?iu)(?<!\\p{L})(?:" + words + ")(?!\\p{L})");
    }

    /** The shape that the file or the user states, or none. */
    private long[] statedShape() {
        long[] shape = layout.shape().stream().mapToLong(size -> size).toArray();
        for (TextLine line : table.headings()) {
            Matcher header = SHAPE.matcher(line.plain());
            if (header.matches()) {
                long[] sizes = Limits.sizes(header.group(1), "[xX ]+");
                if (sizes.length > Limits.MAX_AXES || (shape.length > 0 && !Arrays.equals(shape, sizes))) {
                    throw line.refuse("this shape is not the one of " + layout.key("shape")
                            + " or an earlier line, or has too many axes; keep one");
                }
                shape = sizes;
            }
        }
        return shape;
    }

    /** As pandas does with a first row of 0,1,2. */
    private boolean numbersItsColumns() {
        List<String> cells = table.cells(table.firstRow());
        return table.rows() > 1
                && IntStream.of(0, 1)
                        .anyMatch(start -> (start == 0 || cells.size() > 2)
                                && IntStream.range(0, cells.size())
                                        .allMatch(i -> cells.get(i).equals(String.valueOf(start + i))))
                && IntStream.range(0, table.rows() * table.columns())
                        .anyMatch(cell -> table.re(cell) % 1 != 0 || table.im(cell) != 0);
    }

    private ArrayFile array() {
        long[] stated = statedShape();
        if (stated.length == 0 && numbersItsColumns()) {
            throw table.firstRow()
                    .refuse("this row may only number the columns. If so, put # before it; if it is data, state "
                            + layout.key("shape"));
        }
        boolean own = stated.length > 0
                && table.headings().stream()
                        .anyMatch(line -> OWN_HEADER.matcher(line.text()).matches());
        Parts parts = parts(stated, own);
        int cells = table.rows() * table.columns();
        int count = parts == Parts.NONE ? cells : cells / 2;
        if (parts != Parts.NONE && (parts == Parts.HALVES ? cells : table.columns()) % 2 != 0) {
            throw refuse(
                    "that is an odd count for " + parts.meaning + ". Is there an extra column, or is it cut short?");
        }
        int columns = parts == Parts.NONE || (parts == Parts.HALVES && table.rows() % 2 == 0)
                ? table.columns()
                : table.columns() / 2;
        if (columns == 0
                || count % columns != 0
                || (parts == Parts.HALVES && table.rows() % 2 != 0 && table.rows() > 1)) {
            throw refuse("the imaginary parts must start on a row of their own");
        }
        int rows = count / columns;
        long[] shape = stated.length > 0 ? stated : new long[] {rows, columns};
        if (Limits.product(shape) != count) {
            throw refuse("the shape " + Arrays.toString(shape) + " claims " + Limits.product(shape)
                    + " entries, but the file holds " + count + ". Is it cut short, or is the shape wrong?");
        }
        boolean byColumn = order(shape, rows, columns, own) == Order.MATLAB;
        double[] pairs = new double[2 * count];
        for (int entry = 0; entry < count; entry++) {
            int row = entry / columns;
            int column = entry % columns;
            int at = 2 * (byColumn ? column * rows + row : entry);
            int cell = switch (parts) {
                case NONE, HALVES -> entry;
                case PAIRS -> 2 * entry;
                case ROW_HALVES -> 2 * row * columns + column;
            };
            pairs[at] = table.re(cell);
            pairs[at + 1] = switch (parts) {
                case NONE -> table.im(cell);
                case PAIRS -> table.re(cell + 1);
                case ROW_HALVES -> table.re(cell + columns);
                case HALVES -> table.re(cell + count);
            };
        }
        int titles = table.titles().size();
        String format = "text (" + table.describe() + (table.isComplex() ? "" : ", " + parts.meaning)
                + (titles == 0 ? "" : ", below " + titles + (titles == 1 ? " line" : " lines") + " of titles") + ")";
        Variable array = new Variable(
                "",
                shape,
                table.isComplex() || parts != Parts.NONE,
                byColumn ? Variable.Order.MATLAB : Variable.Order.C,
                () -> Entries.ofPairs(pairs));
        return new ArrayFile(file, format, List.of(array));
    }

    private Parts parts(long[] shape, boolean ownHeader) {
        Optional<Parts> named = partsByColumnNames();
        if (table.isComplex()) {
            if (layout.parts().isPresent()) {
                throw refuse("they hold their own imaginary parts, so leave out " + layout.key("complex"));
            }
            return Parts.NONE;
        } else if (layout.parts().isPresent()) {
            if (named.isPresent() && !named.equals(layout.parts())) {
                throw refuse("the columns' names say " + named.get().meaning + ", unlike " + layout.key("complex"));
            }
            return layout.parts().get();
        } else if (named.isPresent()) {
            return named.get();
        } else if (layout.values().equals(Optional.of(TextLayout.Values.DB))) {
            return Parts.NONE;
        } else if (ownHeader && table.columns() == 2 * shape[shape.length - 1]) {
            return Parts.PAIRS;
        } else if (shape.length > 0 && Limits.product(shape) * 2 != (long) table.rows() * table.columns()) {
            return Parts.NONE;
        }
        throw refuse("they may be real, or parts of complex numbers. State " + layout.key("complex") + ": "
                + Arrays.stream(Parts.values())
                        .map(parts -> Names.of(parts) + " (" + parts.meaning + ")")
                        .collect(Collectors.joining(", "))
                + (shape.length > 0 ? "" : "; and " + layout.key("shape") + " if the array is not rows x columns")
                + (layout.values().isEmpty()
                        ? ""
                        : ". For gains in dB, state " + layout.key("values") + ": db instead"));
    }

    /** Also refuses columns that are plainly something else than entries. */
    private Optional<Parts> partsByColumnNames() {
        List<TextLine> above = table.headings();
        if (above.isEmpty()) {
            return Optional.empty();
        }
        TextLine header = above.get(above.size() - 1);
        List<String> names = table.cells(new TextLine("", 0, header.text().replaceFirst("^\\s*[#%]\\s*", "")));
        if (names.size() != table.columns() || names.size() == 1) {
            return Optional.empty();
        }
        String kinds = names.stream()
                .map(name -> RE.matcher(name).find()
                        ? "r"
                        : IM.matcher(name).find() ? "i" : OTHER.matcher(name).find() ? "x" : "?")
                .collect(Collectors.joining());
        int half = names.size() / 2;
        if (kinds.equals("ri".repeat(half))) {
            return Optional.of(Parts.PAIRS);
        } else if (kinds.equals("r".repeat(half) + "i".repeat(half))) {
            return Optional.of(Parts.ROW_HALVES);
        } else if ((kinds.contains("r") && kinds.contains("i")) || kinds.contains("x")) {
            throw header.refuse("by their names, not all columns are entries or their real and imaginary parts in"
                    + " order. Remove columns of times or indices, and turn magnitude and phase into re,im; or remove this line"
                    + " if it names no columns");
        }
        return Optional.empty();
    }

    private Order order(long[] shape, int rows, int columns, boolean ownHeader) {
        long leading = 1;
        boolean folds = rows == 1;
        for (long size : shape) {
            leading *= size;
            folds |= leading == rows;
        }
        if (!folds) {
            throw refuse("no first axes of the shape " + Arrays.toString(shape) + " make " + rows
                    + " rows. List the axes that run down the file, and then those that run along a row");
        }
        long axes = Arrays.stream(shape).filter(size -> size > 1).count();
        boolean plain = axes <= (rows > 1 && columns > 1 ? 2 : 1);
        if (layout.order().isEmpty() && !plain && !ownHeader) {
            throw refuse("they fold into the shape " + Arrays.toString(shape) + " in two ways. " + layout.askOrder());
        }
        return layout.order().orElse(Order.NUMPY);
    }

    private InputException refuse(String why) {
        return new InputException(file + " has " + table.describe() + ": " + why);
    }
}
