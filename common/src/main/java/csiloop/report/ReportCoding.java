package csiloop.report;

import csiloop.coding.Bits;
import csiloop.coding.ShortCode;
import csiloop.coding.TailBitingCode;
import csiloop.coding.UciCode;
import csiloop.math.Draws;
import csiloop.report.ReportParts.Part;
import csiloop.settings.InputException;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import csiloop.v1.UeConfiguration;
import java.util.List;
import java.util.Optional;

/** The channel code between a report's bits and the feedback link. */
public sealed interface ReportCoding permits ReportCoding.None, ReportCoding.Pucch, PartCoding {
    ReportCoding NONE = new None();

    PackedReport encode(Report report);

    /** Reads what was received, given the format that the receiver expects. */
    UnpackedReport decode(PackedReport received, ReportFormat format, Draws padding);

    /** As {@code feedback.coding} has it. */
    String name();

    /** States a coding in a UE's configuration. */
    static void tell(ReportCoding coding, UeConfiguration.Builder ue) {
        if (coding instanceof Filling filling) {
            ue.getLinkSymbolsBuilder().setSymbols(filling.symbols).setPart1Share(filling.part1Share);
            tell(filling.code, ue);
        } else if (coding instanceof Nr nr) {
            ue.setNrReportCodeRate(nr.rate);
        } else if (coding instanceof Lte lte) {
            ue.setReportCodeRate(lte.rate);
        } else if (coding instanceof Repeated repeated) {
            ue.setReportCrc(repeated.hasCrc);
        }
    }

    /** The inverse of {@link #tell}. */
    static ReportCoding of(UeConfiguration told) {
        ReportCoding code = ofRate(told.getNrReportCodeRate()) instanceof Lte checked
                ? new Nr(checked.rate, false)
                : told.getReportCrc() ? new Repeated(true, false) : ofRate(told.getReportCodeRate());
        return told.hasLinkSymbols()
                ? Filling.of(
                        code,
                        told.getLinkSymbols().getSymbols(),
                        told.getLinkSymbols().getPart1Share())
                : code;
    }

    /** What the configured coding means for the CSI reports of a mode. */
    static ReportCoding forMode(ReportCoding configured, ReportMode mode) {
        if (configured instanceof Filling filling) {
            ReportCoding code = forMode(filling.code, mode);
            return code instanceof Pucch
                    ? new Pucch(2 * filling.symbols)
                    : Filling.of(code, filling.symbols, filling.part1Share);
        } else if (configured instanceof Nr nr) {
            return new Nr(nr.rate, !mode.uplinkChannel().isNr());
        } else if (configured instanceof Repeated repeated) {
            return new Repeated(repeated.hasCrc, !mode.uplinkChannel().isNr());
        }
        return configured instanceof Lte && mode.uplinkChannel() == ReportMode.UplinkChannel.LTE_PUCCH
                ? new Pucch(Pucch.USUAL_BITS)
                : configured;
    }

    static ReportCoding ofRate(double rate) {
        if (rate != 0 && !(rate >= Lte.MIN_RATE && rate <= Lte.MAX_RATE)) {
            throw new InputException("the code rate of reports must be from " + Lte.MIN_RATE + " to " + Lte.MAX_RATE);
        }
        return rate == 0 ? NONE : new Lte(rate);
    }

    /** Reads {@code coding} and {@code link_symbols}, and {@code code_rate} if there are reports whose coded length is not fixed. */
    static ReportCoding read(Section settings, boolean hasRate) {
        String name = settings.choice("coding", "none", List.of("none", "crc", "lte", "nr"));
        boolean fills = settings.has("link_symbols");
        ReportCoding code = name.equals("none") ? NONE : new Repeated(true, false);
        if (name.equals("lte") || name.equals("nr")) {
            double usual = name.equals("nr") ? Nr.USUAL_RATE : Lte.USUAL_RATE;
            double rate = hasRate && !fills
                    ? settings.quantity("code_rate", Unit.FRACTION, usual, Lte.MIN_RATE, Lte.MAX_RATE)
                    : usual;
            code = name.equals("nr") ? new Nr(rate, false) : new Lte(rate);
        }
        return fills
                ? Filling.of(
                        code,
                        settings.integer("link_symbols", 288, Filling.MIN_SYMBOLS, Filling.MAX_SYMBOLS),
                        settings.quantity(
                                "part1_share", Unit.FRACTION, 0.333, Filling.MIN_SHARE, 1 - Filling.MIN_SHARE))
                : code;
    }

    /**
     * As on LTE's PUCCH (TS 36.212 5.2.3.3): the whole report in the (20, A) code, which is repeated to fill any more bits. The
     * receiver takes A from what it holds of earlier reports.
     */
    record Pucch(int codedBits) implements ReportCoding {
        private static final int USUAL_BITS = 20;

        @Override
        public String name() {
            return "lte";
        }

        @Override
        public PackedReport encode(Report report) {
            PackedReport plain = report.pack();
            int expected = expectedBits(report.format(), plain.unquantised());
            if (plain.bits().length() > expected) {
                throw new IllegalArgumentException("coding lte cannot carry the report " + report.fields()
                        + " in the PUCCH's one code word: it has "
                        + plain.bits().length() + " bits, and the BS expects "
                        + expected + "; give the format a fixed length, or use the PUSCH");
            }
            // Zeros at the end add nothing to a code word, so a shorter report needs no filling.
            return new PackedReport(ShortCode.RM20.encode(plain.bits(), codedBits), plain.unquantised());
        }

        @Override
        public UnpackedReport decode(PackedReport received, ReportFormat format, Draws padding) {
            Bits bits = ShortCode.RM20.decode(received.llr(0, codedBits), expectedBits(format, received.unquantised()));
            return new PackedReport(bits, received.unquantised()).unpack(format, padding);
        }

        private static int expectedBits(ReportFormat format, float[] unquantised) {
            UnpackedReport expected = new ReportParts(format, unquantised, true).read();
            if (expected.bits() > ShortCode.RM20.maxPayloadBits()) {
                throw new IllegalArgumentException("coding lte cannot carry a report like " + expected.fields()
                        + " in the PUCCH's one code word: it has " + expected.bits() + " bits, and the code takes "
                        + ShortCode.RM20.maxPayloadBits());
            }
            return expected.bits();
        }
    }

    /** The bits travel as they are. */
    record None() implements ReportCoding {
        @Override
        public PackedReport encode(Report report) {
            return report.pack();
        }

        @Override
        public UnpackedReport decode(PackedReport received, ReportFormat format, Draws padding) {
            return received.unpack(format, padding);
        }

        @Override
        public String name() {
            return "none";
        }
    }

    /**
     * As on LTE's PUSCH (TS 36.212 5.2.2.6). Each of the {@link ReportParts} is coded by itself. The RI has codes of
     * its own. Any other part takes the (32, O) code up to 11 bits, and else a CRC and the tail-biting code.
     */
    record Lte(double rate) implements PartCoding {
        private static final double USUAL_RATE = 0.333;
        private static final double MIN_RATE = 0.02;
        private static final double MAX_RATE = 0.9;
        private static final int SHORT_RI_CODED_BITS = 12;
        private static final int BLOCK_BITS = 32;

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

    /** As on NR's uplink (TS 38.212 6.3.1). Each part has a {@link UciCode} of its own. */
    record Nr(double rate, boolean riApart) implements PartCoding {
        private static final double USUAL_RATE = 0.35;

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

    /** No code: a part's bits, and perhaps a CRC, are repeated as far as there is room. The receiver adds their soft values. */
    record Repeated(boolean hasCrc, boolean riApart) implements PartCoding {
        private static final int CRC_BITS = 11;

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

    /** Every report fills the same QPSK symbols. A part that is not the last takes a fixed share of those that are left. */
    record Filling(PartCoding code, int symbols, double part1Share) implements PartCoding {
        private static final int MIN_SYMBOLS = 10;
        private static final int MAX_SYMBOLS = 4096;
        private static final double MIN_SHARE = 0.02;

        /** The highest that NR lets a report's code have (TS 38.213, table 9.2.5.2-1). */
        private static final double MAX_NR_RATE = 0.8;

        static Filling of(ReportCoding code, int symbols, double part1Share) {
            if (symbols < MIN_SYMBOLS
                    || symbols > MAX_SYMBOLS
                    || !(part1Share >= MIN_SHARE && part1Share <= 1 - MIN_SHARE)) {
                throw new InputException("link_symbols or part1_share is out of range");
            }
            return new Filling(
                    code instanceof PartCoding byParts ? byParts : new Repeated(false, false), symbols, part1Share);
        }

        /** The most bits that the second of two parts may have. */
        public int part2Room() {
            int codedBits = 2 * (symbols - symbolsOfShare(symbols));
            return code instanceof Nr
                    ? Math.min(UciCode.MAX_PAYLOAD_BITS, (int) (MAX_NR_RATE * codedBits) - Repeated.CRC_BITS)
                    : codedBits - (code.name().equals("none") ? 0 : Repeated.CRC_BITS);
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
    }
}
