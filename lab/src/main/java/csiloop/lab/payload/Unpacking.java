package csiloop.lab.payload;

import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.coding.Bits;
import csiloop.report.FieldKind;
import csiloop.report.PackedReport;
import csiloop.report.ReportFormat;
import csiloop.report.UnpackedReport;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;

/** Tries payloads against layouts, and gathers the readings that have the right length. */
public final class Unpacking {
    private final List<Reading> readings = new ArrayList<>();
    private final List<Supplier<String>> misfits = new ArrayList<>();

    /** Without a slot, it tries each layout that the reports have in turn. */
    public void attempt(String id, List<Decoder> decoders, OptionalInt slot, List<Payload> payloads) {
        for (Decoder decoder : decoders) {
            if (slot.isPresent() && !decoder.reads(slot.getAsInt())) {
                misfits.add(() -> "report " + id + " is not due in subframe " + slot.getAsInt());
                continue;
            }
            for (int each : slot.isPresent() ? List.of(slot.getAsInt()) : decoder.slots()) {
                payloads.forEach(payload -> attempt(id, decoder, each, payload));
            }
        }
    }

    public void attempt(String id, Decoder decoder, int slot, Payload payload) {
        ReportFormat format = decoder.format(slot);
        Spelling first = payload.part1();
        UnpackedReport whole = unpack(first.bits(), format);
        Decoder.Parts parts = decoder.parts();
        boolean mayBeJoined = parts == Decoder.Parts.ONE || parts == Decoder.Parts.APART_OR_JOINED;
        if (mayBeJoined && payload.part2().isEmpty() && first.fits(whole.bits())) {
            add(id, decoder, slot, first.order(), first.first(whole.bits()), whole, false);
        } else if (parts == Decoder.Parts.ONE) {
            misfits.add(() -> name(id, decoder, slot)
                    + (payload.part2().isPresent() ? " has one part of " : " has ")
                    + lengths(whole.layout())
                    + atRank(decoder, slot, whole)
                    + (payload.part2().isPresent()
                            ? ", and no part 2"
                            : ", but the payload has " + first.describeLength()));
        } else if (parts == Decoder.Parts.BOTH && payload.part2().isEmpty()) {
            return;
        } else if (!first.fits(whole.partBits(0))) {
            misfits.add(() -> name(id, decoder, slot) + " has two parts. Part 1 has " + lengths(whole.part(0))
                    + ", but the payload has "
                    + first.describeLength()
                    + (parts != Decoder.Parts.APART_OR_JOINED
                            ? ""
                            : ". At this rank, part 2 has " + lengths(whole.part(1))));
        } else if (payload.part2().isEmpty()) {
            Bits bits = first.first(whole.partBits(0));
            UnpackedReport alone = unpack(bits, Cursors.firstPartAlone(format));
            add(id, decoder, slot, first.order(), bits, alone, alone.bits() > bits.length());
        } else {
            attemptBoth(
                    id,
                    decoder,
                    slot,
                    first.first(whole.partBits(0)),
                    payload.part2().get());
        }
    }

    private void attemptBoth(String id, Decoder decoder, int slot, Bits first, Spelling second) {
        Bits bits = first.then(second.bits());
        UnpackedReport whole = unpack(bits, decoder.format(slot));
        if (second.fits(whole.partBits(1))) {
            add(id, decoder, slot, second.order(), first.then(second.first(whole.partBits(1))), whole, false);
            return;
        }
        // Nothing signals an omission, so only the length tells of it.
        Optional<Decoder> shorter = decoder.withRoom(second.mostBits());
        Optional<UnpackedReport> cut =
                shorter.map(each -> unpack(bits, each.format(slot))).filter(each -> second.fits(each.partBits(1)));
        if (cut.isPresent()) {
            add(
                    id,
                    shorter.orElseThrow(),
                    slot,
                    second.order(),
                    first.then(second.first(cut.get().partBits(1))),
                    cut.get(),
                    false);
        } else {
            misfits.add(
                    () -> "after this part 1, part 2 of " + name(id, decoder, slot) + " has " + lengths(whole.part(1))
                            + atRank(decoder, slot, whole) + ", but the payload has " + second.describeLength());
        }
    }

    private void add(
            String id,
            Decoder decoder,
            int slot,
            Spelling.Order order,
            Bits bits,
            UnpackedReport report,
            boolean lacksPart2) {
        List<UnpackedReport.Field> layout = report.layout().stream()
                .filter(field -> field.bits() > 0 && field.firstBit() < bits.length())
                .toList();
        boolean whole = !lacksPart2 && report.rejection().isEmpty();
        readings.add(new Reading(
                id,
                decoder,
                slot,
                order,
                bits,
                report,
                layout,
                decoder.values(slot, report, layout, whole),
                lacksPart2));
    }

    /** Bits that the layout needs and these lack are read as 0. */
    public static UnpackedReport unpack(Bits bits, ReportFormat format) {
        return new PackedReport(bits, new float[0]).unpack(format, () -> false);
    }

    private static String name(String id, Decoder decoder, int slot) {
        return (id.isEmpty() ? "the report " : "report " + id + " ")
                .concat(decoder.premise(slot))
                .strip();
    }

    /** The fields depend on the rank that the payload's own RI tells. */
    private static String atRank(Decoder decoder, int slot, UnpackedReport report) {
        ObjectNode values = decoder.values(slot, report, report.part(0), false);
        return values.has("rank") && report.part(0).stream().anyMatch(field -> field.kind() == FieldKind.RI)
                ? " at rank " + values.get("rank")
                : "";
    }

    /** Such as {@code 31 bits (ri 1, cqi0 4, diff0 13 x 2)}. */
    public static String lengths(List<UnpackedReport.Field> fields) {
        Map<String, List<Integer>> widths = new LinkedHashMap<>();
        fields.stream()
                .filter(field -> field.bits() > 0)
                .forEach(field -> widths.computeIfAbsent(field.name(), unused -> new ArrayList<>())
                        .add(field.bits()));
        List<String> words = new ArrayList<>();
        widths.forEach((name, all) -> words.add(name + " "
                + (all.size() > 1 && Set.copyOf(all).size() == 1
                        ? all.size() + " x " + all.get(0)
                        : Integer.toString(
                                all.stream().mapToInt(Integer::intValue).sum()))));
        int bits = fields.stream().mapToInt(UnpackedReport.Field::bits).sum();
        return bits + (bits == 1 ? " bit" : " bits") + (words.isEmpty() ? "" : " (" + String.join(", ", words) + ")");
    }

    /** All that fit, even if they say the same or hold a forbidden value. */
    public List<Reading> readings() {
        return readings;
    }

    /** Those of these reports if there are any, and else all. */
    public List<Reading> readings(Collection<String> likelier) {
        List<Reading> some = readings.stream()
                .filter(reading -> likelier.contains(reading.id()))
                .toList();
        return some.isEmpty() ? readings : some;
    }

    /** The valid ones of these, or else all; and only one of those that say the same. */
    public static List<Reading> best(List<Reading> readings) {
        if (readings.size() < 2) {
            return readings;
        }
        boolean anyValid =
                readings.stream().anyMatch(reading -> reading.rejection().isEmpty());
        Map<List<Object>, Reading> distinct = new LinkedHashMap<>();
        readings.stream()
                .filter(reading -> !anyValid || reading.rejection().isEmpty())
                .forEach(reading -> distinct.putIfAbsent(List.of(reading.id(), reading.values()), reading));
        return List.copyOf(distinct.values());
    }

    /** Why the others do not fit, with their lengths field by field. */
    public List<String> misfits() {
        return misfits.stream().map(Supplier::get).distinct().toList();
    }
}
