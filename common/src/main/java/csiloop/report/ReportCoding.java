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
public sealed interface ReportCoding {
    ReportCoding NONE = new None();

    PackedReport encode(Report report);

    /** Reads what was received, given the format that the receiver expects. */
    UnpackedReport decode(PackedReport received, ReportFormat format, Draws padding);

    /** For the wire: 0 means no coding. */
    double rate();

    /** States a coding in a UE's configuration. */
    static void tell(ReportCoding coding, UeConfiguration.Builder ue) {
        if (coding instanceof Nr) {
            ue.setNrReportCodeRate(coding.rate());
        } else {
            ue.setReportCodeRate(coding.rate());
        }
    }

    /** The inverse of {@link #tell}. */
    static ReportCoding of(UeConfiguration told) {
        double nrRate = ofRate(told.getNrReportCodeRate()).rate();
        return nrRate > 0 ? new Nr(nrRate, false) : ofRate(told.getReportCodeRate());
    }

    /** What the configured coding means for the CSI reports of a mode. */
    static ReportCoding forMode(ReportCoding configured, ReportMode mode) {
        if (configured instanceof Nr) {
            return new Nr(configured.rate(), !mode.uplinkChannel().isNr());
        }
        return configured instanceof Lte && mode.uplinkChannel() == ReportMode.UplinkChannel.LTE_PUCCH
                ? new Pucch(configured.rate())
                : configured;
    }

    static ReportCoding ofRate(double rate) {
        if (rate != 0 && !(rate >= Lte.MIN_RATE && rate <= Lte.MAX_RATE)) {
            throw new InputException("the code rate of reports must be from " + Lte.MIN_RATE + " to " + Lte.MAX_RATE);
        }
        return rate == 0 ? NONE : new Lte(rate);
    }

    /** Reads {@code coding}, and {@code code_rate} if there are reports whose coded length is not fixed. */
    static ReportCoding read(Section settings, boolean hasRate) {
        String name = settings.choice("coding", "none", List.of("none", "lte", "nr"));
        if (name.equals("none")) {
            return NONE;
        }
        double usual = name.equals("nr") ? Nr.USUAL_RATE : Lte.USUAL_RATE;
        double rate =
                hasRate ? settings.quantity("code_rate", Unit.FRACTION, usual, Lte.MIN_RATE, Lte.MAX_RATE) : usual;
        return name.equals("nr") ? new Nr(rate, false) : new Lte(rate);
    }

    /**
     * As on LTE's PUCCH (TS 36.212 5.2.3.3): the whole report in the (20, A) code. The receiver takes A from what it holds
     * of earlier reports.
     *
     * @param rate that of the UE's other reports; it plays no part here
     */
    record Pucch(double rate) implements ReportCoding {
        private static final int CODED_BITS = 20;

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
            return new PackedReport(ShortCode.RM20.encode(plain.bits(), CODED_BITS), plain.unquantised());
        }

        @Override
        public UnpackedReport decode(PackedReport received, ReportFormat format, Draws padding) {
            Bits bits =
                    ShortCode.RM20.decode(received.llr(0, CODED_BITS), expectedBits(format, received.unquantised()));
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
        public double rate() {
            return 0;
        }
    }

    /**
     * As on LTE's PUSCH (TS 36.212 5.2.2.6). Each of the {@link ReportParts} is coded by itself. The RI has codes of
     * its own. Any other part takes the (32, O) code up to 11 bits, and else a CRC and the tail-biting code.
     */
    record Lte(double rate) implements ReportCoding {
        private static final double USUAL_RATE = 0.333;
        private static final double MIN_RATE = 0.02;
        private static final double MAX_RATE = 0.9;
        private static final int SHORT_RI_CODED_BITS = 12;
        private static final int BLOCK_BITS = 32;

        @Override
        public PackedReport encode(Report report) {
            return ReportParts.encode(
                    report,
                    true,
                    (part, bits) -> isShort(part)
                            ? shortCode(part).encode(bits, codedBits(part))
                            : TailBitingCode.encode(bits, codedBits(part)));
        }

        @Override
        public UnpackedReport decode(PackedReport received, ReportFormat format, Draws padding) {
            ReportParts parts = new ReportParts(format, received.unquantised(), true);
            int position = 0;
            for (Optional<Part> next = parts.next(); next.isPresent(); next = parts.next()) {
                Part part = next.get();
                float[] llr = received.llr(position, codedBits(part));
                position += llr.length;
                Optional<Bits> bits = isShort(part)
                        ? Optional.of(shortCode(part).decode(llr, part.length()))
                        : TailBitingCode.decode(llr, part.length());
                if (bits.isEmpty()) {
                    return new UnpackedReport(new Fields(), List.of(), Optional.of("CRC failed"));
                }
                parts.add(part, bits.get());
            }
            return parts.read();
        }

        private static boolean isShort(Part part) {
            return part.length() <= ShortCode.RM32.maxPayloadBits();
        }

        private static ShortCode shortCode(Part part) {
            return part.isRankIndicator() ? ShortCode.shortestFor(part.length()) : ShortCode.RM32;
        }

        private int codedBits(Part part) {
            if (part.isRankIndicator()) {
                return part.length() <= 2 ? SHORT_RI_CODED_BITS : BLOCK_BITS;
            }
            return isShort(part)
                    ? Math.max(BLOCK_BITS, (int) Math.round(part.length() / rate))
                    : (int) Math.round((part.length() + TailBitingCode.CRC_BITS) / rate);
        }
    }

    /**
     * As on NR's uplink (TS 38.212 6.3.1). Each of the {@link ReportParts} has a {@link UciCode} of its own.
     *
     * @param riApart whether the RI is a part by itself, for a mode that is not NR's and so has no part 1
     */
    record Nr(double rate, boolean riApart) implements ReportCoding {
        private static final double USUAL_RATE = 0.35;

        @Override
        public PackedReport encode(Report report) {
            return ReportParts.encode(report, riApart, (part, bits) -> {
                if (part.length() > UciCode.MAX_PAYLOAD_BITS) {
                    throw new InputException("coding nr takes up to " + UciCode.MAX_PAYLOAD_BITS
                            + " bits in one part of a report, and this one has " + part.length());
                }
                return UciCode.atRate(part.length(), rate).encode(bits);
            });
        }

        @Override
        public UnpackedReport decode(PackedReport received, ReportFormat format, Draws padding) {
            ReportParts parts = new ReportParts(format, received.unquantised(), riApart);
            int position = 0;
            int number = 1;
            for (Optional<Part> next = parts.next(); next.isPresent(); next = parts.next(), number++) {
                Part part = next.get();
                if (part.length() > UciCode.MAX_PAYLOAD_BITS) {
                    return parts.before(part, "part " + number + " is too long");
                }
                UciCode code = UciCode.atRate(part.length(), rate);
                Optional<Bits> bits = code.decode(received.llr(position, code.codedBits(), padding));
                if (bits.isEmpty()) {
                    return parts.before(part, "CRC of part " + number + " failed");
                }
                position += code.codedBits();
                parts.add(part, bits.get());
            }
            return parts.read();
        }
    }
}
