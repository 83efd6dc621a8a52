package csiloop.lab.sweep;

import csiloop.settings.InputException;
import csiloop.settings.Names;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One key of a sweep, and its values as the user wrote them. */
record Variation(String key, List<String> values) {
    private static final String AMOUNT = "([-+]?\\d*\\.?\\d+(?:[eE][-+]?\\d{1,2})?)\\s*([A-Za-z%/]*)";
    private static final Pattern RANGE =
            Pattern.compile(AMOUNT + "\\s*\\.\\.\\s*" + AMOUNT + "(?:\\s*:\\s*" + AMOUNT + ")?");
    private static final int MAX_VALUES = 10_000;

    /** From {@code KEY=A,B,C}, where each item may be a range {@code FROM..TO:STEP}. */
    static Variation parse(String text) {
        int equals = text.indexOf('=');
        if (equals <= 0) {
            throw refuse(text, "expected KEY=A,B,C, such as feedback.delay=1ms,4ms or feedback.delay=0ms..20ms:2ms");
        }
        String key = Names.key(text.substring(0, equals).strip());
        if (key.equals("seed")) {
            throw refuse(text, "use --seeds, and --seed for the first");
        }
        List<String> values = new ArrayList<>();
        for (String item : items(text.substring(equals + 1))) {
            Matcher range = RANGE.matcher(item);
            if (item.isEmpty() || (!range.matches() && item.matches("[-+]?[\\d.]*\\d[^/]*\\.\\..*"))) {
                throw refuse(text, "'" + item + "' is no value, and no range FROM..TO:STEP");
            }
            values.addAll(range.matches() ? range(range, text) : List.of(item));
        }
        if (Set.copyOf(values).size() < values.size()) {
            throw refuse(text, "a value comes twice");
        }
        return new Variation(key, values);
    }

    /** Commas within brackets or quotes belong to a value. */
    private static List<String> items(String text) {
        List<String> items = new ArrayList<>();
        int depth = 0;
        int start = 0;
        boolean quoted = false;
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            quoted ^= next == '"';
            depth += quoted ? 0 : next == '[' || next == '{' ? 1 : next == ']' || next == '}' ? -1 : 0;
            if (next == ',' && depth == 0 && !quoted) {
                items.add(text.substring(start, i).strip());
                start = i + 1;
            }
        }
        items.add(text.substring(start).strip());
        return items;
    }

    /** In decimal, so that 0..0.3:0.1 ends at 0.3. */
    private static List<String> range(Matcher range, String text) {
        List<String> units = Stream.of(range.group(2), range.group(4), range.group(6))
                .filter(unit -> unit != null && !unit.isEmpty())
                .distinct()
                .toList();
        BigDecimal from = new BigDecimal(range.group(1));
        BigDecimal to = new BigDecimal(range.group(3));
        BigDecimal step = range.group(5) == null ? BigDecimal.ONE : new BigDecimal(range.group(5));
        if (units.size() > 1 || step.signum() <= 0 || to.compareTo(from) < 0) {
            throw refuse(text, "a range rises by a positive step, all in one unit");
        }
        if (to.compareTo(from) > 0 && from.add(step).compareTo(to) > 0) {
            throw refuse(text, "the range would hold only its first value; give a step that fits, as in 0..0.2:0.05");
        }
        if (to.subtract(from).compareTo(step.multiply(BigDecimal.valueOf(MAX_VALUES))) >= 0) {
            throw refuse(text, "a range may have " + MAX_VALUES + " values");
        }
        return Stream.iterate(from, value -> value.compareTo(to) <= 0, step::add)
                .map(value -> value.stripTrailingZeros().toPlainString() + String.join("", units))
                .toList();
    }

    private static InputException refuse(String text, String why) {
        return new InputException("--vary " + text + ": " + why);
    }
}
