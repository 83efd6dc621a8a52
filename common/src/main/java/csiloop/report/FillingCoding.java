package csiloop.report;

import csiloop.coding.Bits;
import csiloop.coding.UciCode;
import csiloop.math.Logs;
import csiloop.report.ReportParts.Part;
import csiloop.settings.InputException;
import csiloop.settings.Section;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Every report fills the same QPSK symbols. A part that is not the last takes a fixed share of those that are left. */
public record FillingCoding(PartCoding code, int symbols, double part1Share) implements PartCoding {
    static final int MIN_SYMBOLS = 10;
    static final int MAX_SYMBOLS = 4096;
    static final double MIN_SHARE = 0.02;

    /** The highest that NR lets a report's code have (TS 38.213, table 9.2.5.2-1). */
    static final double MAX_NR_RATE = 0.8;

    static FillingCoding of(ReportCoding code, int symbols, double part1Share) {
        if (symbols < MIN_SYMBOLS
                || symbols > MAX_SYMBOLS
                || !(part1Share >= MIN_SHARE && part1Share <= 1 - MIN_SHARE)) {
            throw new InputException("link_symbols or part1_share is out of range");
        }
        return new FillingCoding(
                code instanceof PartCoding byParts ? byParts : new RepeatedCoding(false, false), symbols, part1Share);
    }

    /** Refuses {@code link_symbols} if they are too few for a report of some rank, with 0 in all its other fields. */
    public static void checkRoom(ReportCoding coding, ReportFormat format, Section settings) {
        for (int ri = 0, ranks = 1; coding instanceof FillingCoding filling && ri < ranks; ri++) {
            Blank blank = new Blank(ri);
            format.describe(blank);
            ranks = blank.ranks;
            try {
                PackedReport unused = filling.encode(format, new PackedReport(blank.bits.build(), blank.floats));
            } catch (InputException e) {
                throw settings.refuse("link_symbols", String.valueOf(e.getMessage()));
            }
        }
    }

    /** The fewest symbols, at this share, that leave part 2 so many bits. */
    public OptionalInt symbolsForPart2(int bits) {
        return IntStream.rangeClosed(MIN_SYMBOLS, MAX_SYMBOLS)
                .filter(each -> new FillingCoding(code, each, part1Share).part2Room() >= bits)
                .findFirst();
    }

    /** The most bits that the second of two parts may have. */
    public int part2Room() {
        int codedBits = 2 * (symbols - symbolsOfShare(symbols));
        return code instanceof NrCoding
                ? Math.min(UciCode.MAX_PAYLOAD_BITS, (int) (MAX_NR_RATE * codedBits) - RepeatedCoding.CRC_BITS)
                : codedBits - (code.name().equals("none") ? 0 : RepeatedCoding.CRC_BITS);
    }

    @Override
    public String name() {
        return code.name();
    }

    @Override
    public boolean riApart() {
        return code.riApart();
    }

    @Override
    public int codedBits(Part part, boolean hasMore, int used) {
        int left = symbols - used / 2;
        return 2 * (hasMore ? symbolsOfShare(left) : left);
    }

    private int symbolsOfShare(int left) {
        return (int) Math.round(part1Share * left);
    }

    @Override
    public boolean fits(Part part, int codedBits) {
        return code.fits(part, codedBits);
    }

    @Override
    public Bits encode(Part part, Bits bits, int codedBits) {
        return code.encode(part, bits, codedBits);
    }

    @Override
    public Optional<Bits> decode(Part part, float[] llr) {
        return code.decode(part, llr);
    }

    private static final class Blank implements ReportFormat.Cursor {
        private final int ri;
        private final Bits.Builder bits = new Bits.Builder();
        private float[] floats = new float[0];
        private int ranks = 1;

        Blank(int ri) {
            this.ri = ri;
        }

        @Override
        public int field(String name, FieldKind kind, int values, Labelling labelling) {
            ranks = kind == FieldKind.RI ? Math.max(ranks, values) : ranks;
            int value = kind == FieldKind.RI ? Math.min(ri, values - 1) : 0;
            bits.append(labelling.label(value, values), Logs.bitsFor(values));
            return value;
        }

        @Override
        public float[] unquantised(int count) {
            floats = new float[count];
            return floats;
        }

        @Override
        public void require(boolean condition, String reason) {}
    }
}
