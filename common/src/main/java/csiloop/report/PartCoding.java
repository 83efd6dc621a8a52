package csiloop.report;

import csiloop.coding.Bits;
import csiloop.math.Draws;
import csiloop.report.ReportParts.Part;
import csiloop.settings.InputException;
import java.util.Optional;

/** A coding that protects each of the {@link ReportParts} by itself, and sends them one after the other. */
sealed interface PartCoding extends ReportCoding permits LteCoding, NrCoding, RepeatedCoding, FillingCoding {
    /** Whether the RI is a part by itself, for a mode that is not NR's and so has no part 1. */
    boolean riApart();

    /** {@code used} are the coded bits of the parts before it. */
    int codedBits(Part part, boolean hasMore, int used);

    boolean fits(Part part, int codedBits);

    Bits encode(Part part, Bits bits, int codedBits);

    /** Nothing if its CRC fails. */
    Optional<Bits> decode(Part part, float[] llr);

    default float[] llr(PackedReport received, int first, int count, Draws padding) {
        return received.llr(first, count, padding);
    }

    @Override
    default PackedReport encode(Report report) {
        return encode(report.format(), report.pack());
    }

    default PackedReport encode(ReportFormat format, PackedReport plain) {
        ReportParts parts = new ReportParts(format, plain.unquantised(), riApart());
        Bits coded = Bits.of(0, i -> false);
        for (Optional<Part> next = parts.next(); next.isPresent(); next = parts.next()) {
            Part part = next.get();
            int codedBits = codedBits(part, parts.hasMoreAfter(part), coded.length());
            if (!fits(part, codedBits)) {
                throw new InputException("coding " + name() + " cannot carry a report's part of " + part.length()
                        + " bits in " + codedBits
                        + "; make the report smaller, or raise any link_symbols or change part1_share");
            }
            Bits bits = part.of(plain.bits());
            coded = coded.then(encode(part, bits, codedBits));
            parts.add(part, bits);
        }
        return new PackedReport(coded, plain.unquantised());
    }

    @Override
    default UnpackedReport decode(PackedReport received, ReportFormat format, Draws padding) {
        ReportParts parts = new ReportParts(format, received.unquantised(), riApart());
        int position = 0;
        int number = 1;
        for (Optional<Part> next = parts.next(); next.isPresent(); next = parts.next(), number++) {
            Part part = next.get();
            int codedBits = codedBits(part, parts.hasMoreAfter(part), position);
            if (!fits(part, codedBits)) {
                return parts.before(part, "part " + number + " is too long");
            }
            Optional<Bits> bits = decode(part, llr(received, position, codedBits, padding));
            if (bits.isEmpty()) {
                return parts.before(part, "CRC of part " + number + " failed");
            }
            position += codedBits;
            parts.add(part, bits.get());
        }
        return parts.read();
    }
}
