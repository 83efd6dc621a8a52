package csiloop.lab.inspect;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.codebook.Codebook;
import csiloop.codebook.IndexField;
import csiloop.coding.Bits;
import csiloop.lab.payload.NrDecoder;
import csiloop.lab.payload.Reading;
import csiloop.lab.payload.Setup;
import csiloop.lab.payload.Unpacking;
import csiloop.link.CqiTable;
import csiloop.math.Logs;
import csiloop.report.FieldKind;
import csiloop.report.UnpackedReport;
import csiloop.report.nr.NrLayout;
import csiloop.report.search.Restriction;
import csiloop.report.type2.CombiningFormat;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** Holds the values that a stack printed against the bits, or against the configuration if there are no bits. */
final class Printed {
    /** A swap is looked for only in a layout of up to so many fields. */
    private static final int MAX_FIELDS = 12;

    private Printed() {}

    /** By the name of each value that differs, what the bits say instead. */
    static Map<String, Integer> differences(Reading reading, Map<String, Integer> printed) {
        Map<String, Integer> differences = new LinkedHashMap<>();
        for (String name : Logged.VALUES) {
            Integer told = printed.get(name);
            if (told == null) {
                continue;
            }
            JsonNode value = reading.values().path(name);
            boolean ofTypeOne = reading.decoder() instanceof NrDecoder nr && !(nr.layout() instanceof CombiningFormat);
            // A field of Type I that has no bits is 0.
            OptionalInt read = value.isInt()
                    ? OptionalInt.of(value.asInt())
                    : ofTypeOne
                                    && !reading.lacksPart2()
                                    && !name.equals("rank")
                                    && reading.report().omittedLevels() == 0
                            ? valueOf(name, reading.layout())
                            : OptionalInt.empty();
            read.stream().filter(each -> each != told).forEach(each -> differences.put(name, each));
        }
        return differences;
    }

    /** Empty if the field is by subband. */
    private static OptionalInt valueOf(String name, List<UnpackedReport.Field> layout) {
        if (name.equals("x1") || name.equals("i1")) {
            int joined = 0;
            for (String part : List.of("i11", "i12", "i13")) {
                for (UnpackedReport.Field field : layout) {
                    joined = field.name().equals(part) ? (joined << field.bits()) + field.value() : joined;
                }
            }
            return OptionalInt.of(joined);
        }
        String wanted = name.equals("x2") || name.equals("pmi") ? "i2" : name;
        return layout.stream().anyMatch(field -> field.name().equals(wanted + "_even"))
                ? OptionalInt.empty()
                : OptionalInt.of(layout.stream()
                        .filter(field -> label(field).equals(wanted))
                        .mapToInt(UnpackedReport.Field::value)
                        .findFirst()
                        .orElse(0));
    }

    private static String label(UnpackedReport.Field field) {
        return field.kind() == FieldKind.RI ? "rank" : field.name().equals(NrLayout.CQI0) ? "cqi" : field.name();
    }

    /**
     * The pairs of fields whose swap would explain the printed values: either the two have each other's values, or each
     * other's place in the bits. The places are those at the printed rank.
     */
    static Set<String> swaps(
            Reading reading, Map<String, Integer> printed, Map<String, Integer> differences, List<Integer> ranks) {
        Set<String> swaps = new LinkedHashSet<>();
        List<String> names = List.copyOf(differences.keySet());
        if (names.size() == 2
                && Objects.equals(printed.get(names.get(0)), differences.get(names.get(1)))
                && Objects.equals(printed.get(names.get(1)), differences.get(names.get(0)))) {
            swaps.add(pair(names.get(0), names.get(1)));
        }
        int ri = printed.containsKey("rank") ? ranks.indexOf(printed.get("rank")) : -1;
        List<UnpackedReport.Field> layout = layoutAt(reading, ri);
        for (int a = 0; a < layout.size() && layout.size() <= MAX_FIELDS; a++) {
            for (int b = a + 1; b < layout.size(); b++) {
                List<UnpackedReport.Field> swapped = new ArrayList<>(layout);
                Collections.swap(swapped, a, b);
                if (explains(swapped, reading.bits(), printed, ranks)) {
                    swaps.add(pair(label(layout.get(a)), label(layout.get(b))));
                }
            }
        }
        return swaps;
    }

    private static String pair(String one, String other) {
        return Logged.VALUES.indexOf(one) <= Logged.VALUES.indexOf(other)
                ? one + " and " + other
                : other + " and " + one;
    }

    private static List<UnpackedReport.Field> layoutAt(Reading reading, int ri) {
        Bits bits = reading.bits();
        for (UnpackedReport.Field field : reading.layout()) {
            if (field.kind() == FieldKind.RI && ri >= 0) {
                int end = field.firstBit() + field.bits();
                Bits value = Bits.of(field.bits(), i -> ((ri >> (field.bits() - 1 - i)) & 1) == 1);
                bits = bits.slice(0, field.firstBit()).then(value).then(bits.slice(end, bits.length()));
            }
        }
        UnpackedReport report = Unpacking.unpack(bits, reading.decoder().format(reading.slot()));
        return report.bits() == bits.length()
                ? report.layout().stream().filter(field -> field.bits() > 0).toList()
                : List.of();
    }

    private static boolean explains(
            List<UnpackedReport.Field> order, Bits bits, Map<String, Integer> printed, List<Integer> ranks) {
        List<UnpackedReport.Field> read = new ArrayList<>();
        int position = 0;
        for (UnpackedReport.Field field : order) {
            int value = bits.number(position, field.bits());
            int meant = field.kind() != FieldKind.RI ? value : value < ranks.size() ? ranks.get(value) : -1;
            read.add(new UnpackedReport.Field(field.name(), field.kind(), field.part(), position, field.bits(), meant));
            position += field.bits();
        }
        boolean hasRi = order.stream().anyMatch(field -> field.kind() == FieldKind.RI);
        return printed.entrySet().stream()
                .allMatch(told -> told.getValue()
                        == (told.getKey().equals("rank") && !hasRi
                                ? ranks.get(0)
                                : valueOf(told.getKey(), read).orElse(told.getValue())));
    }

    /** Why no valid report of this kind could have these values, if none could. */
    static Optional<String> forbidden(Setup setup, Map<String, Integer> printed) {
        int rank = printed.getOrDefault("rank", setup.ranks().get(0));
        if (printed.getOrDefault("cqi", 0) > CqiTable.LEVELS) {
            return Optional.of("a CQI above " + CqiTable.LEVELS);
        } else if (!setup.ranks().contains(rank)) {
            return Optional.of("rank " + rank + " is not among " + setup.ranks());
        } else if (setup.mask().isEmpty() || !(printed.containsKey("x2") || printed.containsKey("i2"))) {
            return Optional.empty();
        }
        Codebook codebook = setup.mask().get().codebook();
        List<IndexField> fields = codebook.fields(rank);
        int x1 = printed.getOrDefault("x1", 0);
        int index = 0;
        for (int i = fields.size() - 1, weight = 1;
                i >= 0;
                weight *= fields.get(i).values(), i--) {
            IndexField field = fields.get(i);
            int bits = field.wideband() ? Logs.bitsFor(field.values()) : 0;
            int value = printed.getOrDefault(
                    field.name(), field.wideband() ? x1 % (1 << bits) : printed.getOrDefault("x2", 0));
            x1 >>= bits;
            if (value >= field.values()) {
                return Optional.of("invalid " + field.name());
            }
            index += weight * value;
        }
        return x1 > 0
                ? Optional.of("invalid x1")
                : setup.mask().get().allows().test(rank, index) ? Optional.empty() : Optional.of(Restriction.REJECTION);
    }
}
