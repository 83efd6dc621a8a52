package csiloop.arrays;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One cell of a text table.
 *
 * @param complex whether it was written with an imaginary part, even one of 0
 * @param mark its decimal mark, or 0 if it has none
 */
record TextNumber(double re, double im, boolean complex, char mark) {
    private static final String DIGITS = "(?:\\d++(?:[.,]\\d*+)?|[.,]\\d++)(?:[eEdD][+-]?\\d++)?";
    private static final Pattern REAL = Pattern.compile("[+-]?" + DIGITS);

    /** Older NumPy writes 1+-2j. A lone i is no number, since it may name a column. */
    private static final Pattern COMPLEX = Pattern.compile(
            "(?![ijIJ])(?:([+-]?" + DIGITS + ") *+(?=[+-]))?(\\+ *+-|[+-]|) *+(?:(" + DIGITS + ") ?\\*?)?[ijIJ]");

    /** As Octave and C++ write them. */
    private static final Pattern PAIR = Pattern.compile("\\(([^,]++),([^,)]++)\\)");

    /** What programs and spreadsheets write where there is no finite number. */
    static final Pattern MISSING = Pattern.compile(
            "(?iu).*(?<!\\p{L})(?:nan|inf|infinity)[ij]?(?!\\p{L}).*|n/?a|null|none|#(?:n/a|nv|[\\p{L}/0]+[!?]|#{3,})");

    static Optional<TextNumber> parse(String cell) {
        char mark = cell.indexOf(',') >= 0 ? ',' : cell.indexOf('.') >= 0 ? '.' : 0;
        if (REAL.matcher(cell).matches()) {
            return Optional.of(new TextNumber(value(cell), 0, false, mark));
        }
        boolean bracketed = cell.startsWith("(") && cell.endsWith(")");
        Matcher complex =
                COMPLEX.matcher(bracketed ? cell.substring(1, cell.length() - 1).strip() : cell);
        if (complex.matches() && !(mark == ',' && cell.indexOf('.') >= 0)) {
            double re = complex.group(1) == null ? 0 : value(complex.group(1));
            double im = complex.group(3) == null ? 1 : value(complex.group(3));
            return Optional.of(new TextNumber(re, complex.group(2).endsWith("-") ? -im : im, true, mark));
        }
        Matcher pair = PAIR.matcher(cell);
        if (pair.matches()
                && REAL.matcher(pair.group(1).strip()).matches()
                && REAL.matcher(pair.group(2).strip()).matches()) {
            return Optional.of(new TextNumber(value(pair.group(1)), value(pair.group(2)), true, '.'));
        }
        return Optional.empty();
    }

    /** Fortran writes exponents with a D. */
    private static double value(String digits) {
        return Double.parseDouble(digits.replace(',', '.').replace('D', 'e').replace('d', 'e'));
    }
}
