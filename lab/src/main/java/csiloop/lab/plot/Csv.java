package csiloop.lab.plot;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;

/** The text of tables whose cells may hold any words. */
public final class Csv {
    private static final MathContext DIGITS = new MathContext(6);

    private Csv() {}

    /** One line, with its line end. */
    public static String row(List<String> cells) {
        return cells.stream().map(StringEscapeUtils::escapeCsv).collect(Collectors.joining(",", "", "\n"));
    }

    /** Six significant digits, or an empty cell if there is no number. */
    public static String number(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value).round(DIGITS).stripTrailingZeros().toPlainString()
                : "";
    }
}
