package csiloop.lab.inspect;

import csiloop.lab.payload.Payload;
import csiloop.lab.payload.Spelling;
import csiloop.settings.InputException;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.time.DateTimeException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the rows of a plain CSV, whose header names its columns. */
record TableLines(char separator, List<String> columns) {
    private static final List<String> TIMES = List.of("time", "slot", "subframe");
    private static final Pattern SLOT = Pattern.compile("(\\d{1,4})\\.(\\d{1,2})");

    /** A row whose bits wait for the file's spelling, so that {@code logged} has no payload yet. */
    record Row(String text, Logged logged, String bits, Optional<String> part2) {
        List<Payload> payloads(Spelling.Order order) {
            return Payload.parse(bits, part2, Optional.of(order));
        }

        Logged spelled(Spelling.Order order) {
            return new Logged(
                    logged.line(),
                    logged.when(),
                    logged.ue(),
                    logged.source(),
                    payloads(order),
                    logged.printed(),
                    false);
        }
    }

    /** Empty unless this line is a header. */
    static Optional<TableLines> ofHeader(String line) {
        if (!line.toLowerCase(Locale.ROOT).contains("bits")) {
            return Optional.empty();
        }
        for (char separator : new char[] {',', ';', '\t'}) {
            List<String> columns = cells(line, separator).stream()
                    .map(cell -> cell.toLowerCase(Locale.ROOT))
                    .toList();
            if (columns.contains("bits") && columns.contains("ue")) {
                if (Collections.disjoint(columns, TIMES)) {
                    throw new InputException("the header needs a column time, in seconds, or slot or subframe");
                }
                for (String column : columns) {
                    if (isKnown(column) && Collections.frequency(columns, column) > 1) {
                        throw new InputException("the header has two columns called " + column);
                    }
                }
                return Optional.of(new TableLines(separator, columns));
            }
        }
        return Optional.empty();
    }

    private static boolean isKnown(String column) {
        return TIMES.contains(column)
                || Logged.VALUES.contains(column)
                || List.of("ue", "bits", "part2").contains(column);
    }

    List<String> unusedColumns() {
        return columns.stream()
                .filter(column -> !column.isEmpty() && !isKnown(column))
                .toList();
    }

    private static List<String> cells(String line, char separator) {
        try {
            return CsvReader.builder().fieldSeparator(separator).ofCsvRecord(line).stream()
                    .flatMap(row -> row.getFields().stream())
                    .map(cell -> cell.replace('\u00a0', ' ').strip())
                    .toList();
        } catch (CsvParseException e) {
            return List.of(line);
        }
    }

    /** Empty for a row with nothing in it. It refuses one that it does not understand. */
    Optional<Row> read(long number, String line) {
        List<String> cells = cells(line, separator);
        if (cells.stream().allMatch(String::isEmpty)) {
            return Optional.empty();
        } else if (cells.stream().skip(columns.size()).anyMatch(cell -> !cell.isEmpty())) {
            throw new InputException("more cells than the header has");
        }
        Function<String, Optional<String>> cell = name -> Optional.of(columns.indexOf(name))
                .filter(at -> at >= 0 && at < cells.size())
                .map(cells::get)
                .filter(text -> !text.isEmpty());
        Map<String, Integer> printed = new HashMap<>();
        Logged.VALUES.forEach(name -> cell.apply(name).ifPresent(text -> printed.put(name, whole(name, text))));
        String bits = cell.apply("bits").orElseThrow(() -> new InputException("no bits"));
        boolean failed = bits.equalsIgnoreCase("failed");
        Logged logged = new Logged(
                number,
                when(cell),
                cell.apply("ue")
                        .filter(ue -> ue.length() <= 64)
                        .orElseThrow(() -> new InputException("no UE of up to 64 characters")),
                Logged.Source.TABLE,
                List.of(),
                printed,
                failed);
        return Optional.of(new Row(line, logged, bits, cell.apply("part2")));
    }

    private Logged.When when(Function<String, Optional<String>> cell) {
        String time = cell.apply("time").orElse("");
        double seconds = time.isEmpty() ? Double.NaN : seconds(time);
        Optional<Matcher> slot = cell.apply("slot").map(SLOT::matcher);
        Optional<Integer> subframe = cell.apply("subframe").map(text -> whole("subframe", text));
        if (slot.isPresent()) {
            if (!slot.get().matches()) {
                throw new InputException("slot is not FRAME.SLOT");
            }
            return new Logged.When(
                    time,
                    seconds,
                    Integer.parseInt(slot.get().group(1)),
                    Integer.parseInt(slot.get().group(2)));
        } else if (subframe.isEmpty() && time.isEmpty()) {
            throw new InputException("no time");
        }
        return new Logged.When(
                time,
                seconds,
                subframe.map(each -> each / 10 % Logged.When.FRAMES).orElse(-1),
                subframe.map(each -> each % 10).orElse(-1));
    }

    private double seconds(String time) {
        String number = separator == ',' ? time : time.replace(',', '.');
        try {
            return number.matches("[+-]?(\\d{1,12}(\\.\\d*)?|\\.\\d+)([eE](-\\d{1,2}|\\+?0?\\d))?")
                    ? Double.parseDouble(number)
                    : Logged.When.seconds(time);
        } catch (DateTimeException e) {
            throw new InputException("time is neither seconds nor an ISO date and time", e);
        }
    }

    private static int whole(String name, String text) {
        if (!text.matches("\\d{1,9}(\\.0)?")) {
            throw new InputException(name + " is not a whole number");
        }
        return (int) Double.parseDouble(text);
    }
}
