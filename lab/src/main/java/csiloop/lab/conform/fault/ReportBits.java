package csiloop.lab.conform.fault;

import csiloop.coding.Bits;
import csiloop.coding.ShortCode;
import csiloop.lab.conform.rig.WrongCrc;
import csiloop.report.FieldKind;
import csiloop.report.PackedReport;
import csiloop.report.UnpackedReport;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A report on its way, with its fields as a BS reads them. Edits of fields leave a coded report alone. */
record ReportBits(int subframe, Bits bits, UnpackedReport read, boolean coded) {
    /** Each matching field gets the low bits of a new value. */
    Bits with(Predicate<UnpackedReport.Field> matches, ToIntFunction<UnpackedReport.Field> value) {
        Map<Integer, Boolean> changed = new HashMap<>();
        for (UnpackedReport.Field field : fields(matches)) {
            int written = value.applyAsInt(field);
            for (int i = 0; i < field.bits(); i++) {
                changed.put(field.firstBit() + i, (written >> (field.bits() - 1 - i) & 1) == 1);
            }
        }
        return Bits.of(bits.length(), bit -> changed.getOrDefault(bit, bits.get(bit)));
    }

    List<UnpackedReport.Field> fields(Predicate<UnpackedReport.Field> matches) {
        return coded ? List.of() : read.layout().stream().filter(matches).toList();
    }

    /** The matching fields trade places, so that they come in this order. The others stay where they are. */
    Bits sorted(Predicate<UnpackedReport.Field> matches, Comparator<UnpackedReport.Field> order) {
        List<UnpackedReport.Field> fields = fields(matches);
        int[] places = positions(fields.stream());
        int[] sources = positions(fields.stream().sorted(order));
        return Bits.of(bits.length(), bit -> {
            int place = Arrays.binarySearch(places, bit);
            return bits.get(place < 0 ? bit : sources[place]);
        });
    }

    private static int[] positions(Stream<UnpackedReport.Field> fields) {
        return fields.flatMapToInt(field -> IntStream.range(field.firstBit(), field.firstBit() + field.bits()))
                .toArray();
    }

    Bits withoutCqiZero() {
        return with(ReportBits::isLevel, field -> Math.max(1, field.value()));
    }

    /** The wrong sign in the exponent of each Type II coefficient. */
    Bits withMirroredPhases() {
        return with(ofKind(FieldKind.PHASES), field -> -field.value());
    }

    Bits reversed() {
        return Bits.of(bits.length(), bit -> bits.get(bits.length() - 1 - bit));
    }

    /** The bits of the fields of one kind. */
    int width(FieldKind kind) {
        return read.layout().stream()
                .filter(field -> field.kind() == kind)
                .mapToInt(UnpackedReport.Field::bits)
                .sum();
    }

    /** What the CRC covers: all but the RI. */
    int payloadBits() {
        return read.bits() - width(FieldKind.RI);
    }

    /** For a payload of this length, if that has a CRC. An RI of up to 2 bits takes 12 coded ones. */
    Bits withInvertedCrc(int payloadBits) {
        return coded && payloadBits > ShortCode.RM32.maxPayloadBits()
                ? WrongCrc.of(new PackedReport(bits, new float[0]), width(FieldKind.RI) > 0 ? 12 : 0, payloadBits)
                        .bits()
                : bits;
    }

    static Predicate<UnpackedReport.Field> ofKind(FieldKind kind) {
        return field -> field.kind() == kind;
    }

    static Predicate<UnpackedReport.Field> named(String regex) {
        return field -> field.name().matches(regex);
    }

    /** A CQI proper, and no offset from one. */
    static boolean isLevel(UnpackedReport.Field field) {
        return field.kind() == FieldKind.CQI && field.bits() == 4;
    }
}
