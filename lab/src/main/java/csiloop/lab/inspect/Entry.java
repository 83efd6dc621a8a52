package csiloop.lab.inspect;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.coding.Bits;
import csiloop.lab.payload.Reading;
import csiloop.lab.payload.Spelling;
import csiloop.lab.plot.Csv;
import csiloop.report.nr.NrLayout;
import csiloop.settings.Names;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One report of a log, which gathers its bits, its printed values and what is wrong with it. */
final class Entry {
    static final List<String> COLUMNS = Stream.of(
                    List.of(
                            "line",
                            "time",
                            "time_s",
                            "slot",
                            "ue",
                            "source",
                            "report",
                            "bits",
                            "part2",
                            "status",
                            "missing_before"),
                    Logged.VALUES,
                    List.of("other", "printed", "detail"))
            .flatMap(List::stream)
            .toList();

    final Map<Flag, String> flags = new EnumMap<>(Flag.class);
    Logged logged;
    Optional<Reading> reading = Optional.empty();
    Map<String, Integer> printed;

    /** Whether the scheduler printed {@code invalid} in place of values. */
    boolean printedInvalid;

    String report = "";
    double seconds;
    long missingBefore;

    Entry(Logged logged) {
        this.logged = logged;
        printed = logged.printed();
        printedInvalid = logged.source().isScheduler() && logged.failed();
    }

    /** What the bits say, or else what the stack printed. */
    OptionalInt value(String name) {
        if (logged.payloads().isEmpty()) {
            return printed.containsKey(name) ? OptionalInt.of(printed.get(name)) : OptionalInt.empty();
        }
        JsonNode value = reading.map(each -> each.values().get(name)).orElse(null);
        return value != null && value.isInt() ? OptionalInt.of(value.asInt()) : OptionalInt.empty();
    }

    String detail() {
        return flags.values().stream().filter(words -> !words.isEmpty()).collect(Collectors.joining("; "));
    }

    List<String> cells() {
        Logged.When when = logged.when();
        List<String> cells = new ArrayList<>(List.of(
                Long.toString(logged.line()),
                Csv.text(when.text()),
                Double.isFinite(seconds)
                        ? BigDecimal.valueOf(Math.round(seconds * 1e6), 6)
                                .stripTrailingZeros()
                                .toPlainString()
                        : "",
                when.hasSlot() ? when.frame() + "." + when.slot() : "",
                Csv.text(logged.ue()),
                logged.source().isScheduler() ? "scheduler" : Names.of(logged.source()),
                Csv.text(report)));
        cells.addAll(bits());
        cells.add(
                flags.isEmpty() ? "ok" : flags.keySet().stream().map(Names::of).collect(Collectors.joining(" ")));
        cells.add(Long.toString(missingBefore));
        for (String name : Logged.VALUES) {
            OptionalInt value = value(name);
            cells.add(value.isPresent() ? Integer.toString(value.getAsInt()) : "");
        }
        StringJoiner other = new StringJoiner(" ");
        reading.ifPresent(each -> each.values().properties().forEach(field -> {
            if (!field.getKey().equals(NrLayout.CQI0)
                    && !(field.getValue().isInt() && Logged.VALUES.contains(field.getKey()))) {
                other.add(field.getKey() + "="
                        + (field.getValue().isValueNode()
                                ? field.getValue().asText()
                                : field.getValue().toString()));
            }
        }));
        cells.add(other.toString());
        cells.add(Logged.VALUES.stream()
                .filter(printed::containsKey)
                .map(name -> name + "=" + printed.get(name))
                .collect(Collectors.joining(" ")));
        cells.add(Csv.text(detail()));
        return cells;
    }

    /** Both parts in sending order, if that is known. */
    private List<String> bits() {
        if (reading.isPresent()) {
            Bits bits = reading.get().bits();
            int first = Math.min(bits.length(), reading.get().report().partBits(0));
            return List.of(
                    bits.slice(0, first).toString(),
                    bits.slice(first, bits.length()).toString());
        }
        return logged.payloads().stream()
                .filter(payload -> !logged.failed() && payload.part1().order() == Spelling.Order.SENT)
                .map(payload -> List.of(
                        payload.part1().bits().toString(),
                        payload.part2().map(part -> part.bits().toString()).orElse("")))
                .findFirst()
                .orElse(List.of("", ""));
    }
}
