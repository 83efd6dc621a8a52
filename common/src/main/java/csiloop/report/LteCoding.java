package csiloop.report;

import csiloop.coding.Bits;
import csiloop.coding.ShortCode;
import csiloop.coding.TailBitingCode;
import csiloop.math.Draws;
import csiloop.report.ReportParts.Part;
import java.util.Optional;

/**
 * As on LTE's PUSCH (TS 36.212 5.2.2.6). Each of the {@link ReportParts} is coded by itself. The RI has codes of
 * its own. Any other part takes the (32, O) code up to 11 bits, and else a CRC and the tail-biting code.
 */
record LteCoding(double rate) implements PartCoding {
    static final double USUAL_RATE = 0.333;
    static final double MIN_RATE = 0.02;
    static final double MAX_RATE = 0.9;
    static final int SHORT_RI_CODED_BITS = 12;
    static final int BLOCK_BITS = 32;

    @Override
    public String name() {
        return "lte";
    }

    @Override
    public boolean riApart() {
        return true;
    }

    @Override
    public boolean fits(Part part, int codedBits) {
        return codedBits >= part.length() + (isShort(part) ? 0 : TailBitingCode.CRC_BITS);
    }

    @Override
    public Bits encode(Part part, Bits bits, int codedBits) {
        return isShort(part) ? shortCode(part).encode(bits, codedBits) : TailBitingCode.encode(bits, codedBits);
    }

    @Override
    public float[] llr(PackedReport received, int first, int count, Draws padding) {
        return received.llr(first, count);
    }

    @Override
    public Optional<Bits> decode(Part part, float[] llr) {
        return isShort(part)
                ? Optional.of(shortCode(part).decode(llr, part.length()))
                : TailBitingCode.decode(llr, part.length());
    }

    private static boolean isShort(Part part) {
        return part.length() <= ShortCode.RM32.maxPayloadBits();
    }

    private static ShortCode shortCode(Part part) {
        return part.isRankIndicator() ? ShortCode.shortestFor(part.length()) : ShortCode.RM32;
    }

    @Override
    public int codedBits(Part part, boolean hasMore, int used) {
        if (part.isRankIndicator()) {
            return part.length() <= 2 ? SHORT_RI_CODED_BITS : BLOCK_BITS;
        }
        return isShort(part)
                ? Math.max(BLOCK_BITS, (int) Math.round(part.length() / rate))
                : (int) Math.round((part.length() + TailBitingCode.CRC_BITS) / rate);
    }
}
