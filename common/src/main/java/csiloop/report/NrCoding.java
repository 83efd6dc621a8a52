package csiloop.report;

import csiloop.coding.Bits;
import csiloop.coding.UciCode;
import csiloop.report.ReportParts.Part;
import java.util.Optional;

/** As on NR's uplink (TS 38.212 6.3.1). Each part has a {@link UciCode} of its own. */
record NrCoding(double rate, boolean riApart) implements PartCoding {
    static final double USUAL_RATE = 0.35;

    @Override
    public String name() {
        return "nr";
    }

    @Override
    public int codedBits(Part part, boolean hasMore, int used) {
        return UciCode.atRate(Math.min(part.length(), UciCode.MAX_PAYLOAD_BITS), rate)
                .codedBits();
    }

    @Override
    public boolean fits(Part part, int codedBits) {
        return part.length() <= UciCode.MAX_PAYLOAD_BITS && codedBits >= UciCode.leastCodedBits(part.length());
    }

    @Override
    public Bits encode(Part part, Bits bits, int codedBits) {
        return new UciCode(part.length(), codedBits).encode(bits);
    }

    @Override
    public Optional<Bits> decode(Part part, float[] llr) {
        return new UciCode(part.length(), llr.length).decode(llr);
    }
}
