package csiloop.settings;

import csiloop.api.Internal;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The unit of a key: what a bare number means, and what the value is returned and printed in. */
public enum Unit {
    NONE("", "", "1"),
    FRACTION("", "fraction", "1"),
    PERCENT("%", "fraction", "0.01"),
    S("s", "time", "1"),
    MIN("min", "time", "60"),
    MS("ms", "time", "1e-3"),
    US("us", "time", "1e-6"),
    NS("ns", "time", "1e-9"),
    /** Subframes of the carrier, whose length a unit cannot know. */
    SLOTS("slots", "slots", "1"),
    HZ("Hz", "frequency", "1"),
    KHZ("kHz", "frequency", "1e3"),
    MHZ("MHz", "frequency", "1e6"),
    GHZ("GHz", "frequency", "1e9"),
    KM_PER_H("km/h", "speed", "1"),
    M_PER_S("m/s", "speed", "3.6"),
    M("m", "length", "1"),
    KM("km", "length", "1e3"),
    DB("dB", "ratio", "1"),
    DBM("dBm", "power", "1"),
    DBI("dBi", "gain", "1"),
    DEG("deg", "angle", "1"),
    BYTES("B", "size", "1"),
    KB("kB", "size", "1e3"),
    MB("MB", "size", "1e6"),
    PER_S("/s", "rate", "1"),
    BIT_PER_S("bit/s", "bit rate", "1"),
    KBIT_PER_S("kbit/s", "bit rate", "1e3"),
    MBIT_PER_S("Mbit/s", "bit rate", "1e6");

    /** The exponent has at most three digits, so that no input can make a huge number. */
    private static final Pattern QUANTITY =
            Pattern.compile("([+-]?(?:\\d{1,30}\\.?\\d{0,30}|\\.\\d{1,30})(?:[eE][+-]?\\d{1,3})?)\\h*(\\D*)");

    private final String symbol;
    private final String dimension;
    private final BigDecimal size;

    Unit(String symbol, String dimension, String size) {
        this.symbol = symbol;
        this.dimension = dimension;
        this.size = new BigDecimal(size);
    }

    /** The amount in this unit, if the text is a decimal number, bare or with a unit of the same dimension. */
    public Optional<BigDecimal> parse(String text) {
        Matcher matcher = QUANTITY.matcher(text.strip().replace('\u2212', '-'));
        if (!matcher.matches()) {
            return Optional.empty();
        }
        BigDecimal number = new BigDecimal(matcher.group(1));
        String written =
                matcher.group(2).replace('\u00B5', 'u').replace('\u03BC', 'u').replace("\u00B0", "deg");
        String symbolWritten = written.equalsIgnoreCase("slot") ? SLOTS.symbol : written;
        if (written.isEmpty()) {
            return Optional.of(number);
        }
        return relatives()
                .filter(unit -> unit.symbol.equalsIgnoreCase(symbolWritten))
                // A small b is a bit, and must not pass for a byte.
                .filter(unit -> !unit.dimension.equals("size") || symbolWritten.endsWith("B"))
                .findFirst()
                .map(unit -> number.multiply(unit.size).divide(size, MathContext.DECIMAL128));
    }

    /** Text that {@link #parse} turns back into exactly this amount. */
    public String format(double amount) {
        BigDecimal number = BigDecimal.valueOf(amount).stripTrailingZeros();
        String plain = number.toPlainString();
        return (QUANTITY.matcher(plain).matches() ? plain : number.toString()) + symbol;
    }

    /** For example " (units: s, min, ms, us, ns)". */
    String spellings() {
        List<String> symbols = symbols();
        return symbols.isEmpty() ? "" : " (units: " + String.join(", ", symbols) + ")";
    }

    /** For a refusal, since a number without a unit is often meant in another. Empty for any other text. */
    String reading(String text) {
        return symbol.isEmpty() || NONE.parse(text).isEmpty() ? "" : ". A bare number is in " + symbol;
    }

    /** The units that an amount may be written in. */
    @Internal
    public List<String> symbols() {
        return relatives().map(unit -> unit.symbol).filter(s -> !s.isEmpty()).toList();
    }

    private Stream<Unit> relatives() {
        return Arrays.stream(values()).filter(unit -> unit.dimension.equals(dimension));
    }
}
