package csiloop.report;

import csiloop.coding.Bits;
import csiloop.coding.ShortCode;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Steps through the parts of one report, in the order in which they are coded. Both ends take the same steps, and find
 * the length of each part from the earlier parts alone, so they cannot disagree while the bits arrive intact.
 *
 * <p>A part is measured with 0 in its own fields, whose values do not matter if the format has declared its parts. If
 * they do matter, a report that turns out shorter is filled with zeros, and one that is longer goes on in a further part.
 */
final class ReportParts {
    /** Ends the walk of a format that would go on for as long as its fields are 0. */
    private static final int MAX_BITS = 1 << 20;

    /** The positions of a part's bits in the packed report, rising. */
    record Part(int[] positions, boolean isRankIndicator) {
        int length() {
            return positions.length;
        }

        Bits of(Bits report) {
            return Bits.of(length(), i -> positions[i] < report.length() && report.get(positions[i]));
        }
    }

    private final ReportFormat format;
    private final float[] unquantised;
    private final boolean riApart;
    private final BitSet known = new BitSet();
    private final BitSet ones = new BitSet();
    private UnpackedReport read;

    /** {@code riApart} says whether the RI is a part by itself, as on LTE's PUSCH. */
    ReportParts(ReportFormat format, float[] unquantised, boolean riApart) {
        this.riApart = riApart;
        this.format = format;
        this.unquantised = unquantised;
        read = unpack();
    }

    /** A report that is rejected at this part. Its layout has the fields that lie before the part. */
    UnpackedReport before(Part lost, String why) {
        FieldLayout ahead = new FieldLayout();
        for (UnpackedReport.Field field : read.layout()) {
            if (field.firstBit() < lost.positions[0]) {
                ahead.add(field.name(), field.kind(), field.part(), field.bits(), field.value());
            }
        }
        return new UnpackedReport(new Fields(), ahead, Optional.of(why), 0);
    }

    /** The report as far as it is known. It is whole once there is no next part. */
    UnpackedReport read() {
        return read;
    }

    /** If it is apart, the RI of the first declared part goes ahead of all else. The other bits keep their order. */
    Optional<Part> next() {
        List<UnpackedReport.Field> layout = read.layout();
        Optional<UnpackedReport.Field> ri = layout.stream()
                .filter(field -> riApart && known.isEmpty() && field.part() == 0 && field.kind() == FieldKind.RI)
                .filter(field -> field.bits() <= ShortCode.RM32.maxPayloadBits())
                .findFirst()
                .filter(field -> field.bits() > 0);
        if (ri.isPresent()) {
            return Optional.of(part(ri.get().firstBit(), ri.get().endBit(), true));
        }
        int first = known.nextClearBit(0);
        int end = first;
        int part = 0;
        for (UnpackedReport.Field field : layout) {
            if (field.endBit() > end && (end == first || field.part() == part)) {
                end = field.endBit();
                part = field.part();
            }
        }
        return end == first ? Optional.empty() : Optional.of(part(first, end, false));
    }

    /** Whether more follows this part, if its fields are 0. */
    boolean hasMoreAfter(Part part) {
        return read.bits() > known.cardinality() + part.length();
    }

    void add(Part part, Bits bits) {
        for (int i = 0; i < part.length(); i++) {
            known.set(part.positions[i]);
            ones.set(part.positions[i], bits.get(i));
        }
        read = unpack();
    }

    private Part part(int first, int end, boolean isRankIndicator) {
        return new Part(
                IntStream.range(first, end).filter(bit -> !known.get(bit)).toArray(), isRankIndicator);
    }

    private UnpackedReport unpack() {
        int[] unknownBits = {0};
        return new PackedReport(Bits.of(known.length(), ones::get), unquantised).unpack(format, () -> {
            if (++unknownBits[0] > MAX_BITS) {
                throw new IllegalArgumentException(
                        "no code can carry a report that has more than " + MAX_BITS + " bits when its fields are 0");
            }
            return false;
        });
    }
}
