package csiloop.report;

import csiloop.coding.Bits;
import csiloop.coding.UciCode;
import csiloop.report.ReportParts.Part;
import java.util.Optional;

/** No code: a part's bits, and perhaps a CRC, are repeated as far as there is room. The receiver adds their soft values. */
record RepeatedCoding(boolean hasCrc, boolean riApart) implements PartCoding {
    static final int CRC_BITS = 11;

    @Override
    public String name() {
        return hasCrc ? "crc" : "none";
    }

    @Override
    public int codedBits(Part part, boolean hasMore, int used) {
        return wordBits(part);
    }

    @Override
    public boolean fits(Part part, int codedBits) {
        return codedBits >= wordBits(part);
    }

    @Override
    public Bits encode(Part part, Bits bits, int codedBits) {
        Bits word = hasCrc ? UciCode.withCrc11(bits) : bits;
        return Bits.of(codedBits, i -> word.get(i % word.length()));
    }

    @Override
    public Optional<Bits> decode(Part part, float[] llr) {
        float[] sums = new float[wordBits(part)];
        for (int i = 0; i < llr.length; i++) {
            sums[i % sums.length] += llr[i];
        }
        Bits word = Bits.of(sums.length, i -> sums[i] < 0);
        return Optional.of(word.slice(0, part.length()))
                .filter(bits -> encode(part, bits, sums.length).equals(word));
    }

    private int wordBits(Part part) {
        return part.length() + (hasCrc ? CRC_BITS : 0);
    }
}
