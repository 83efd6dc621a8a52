package csiloop.report;

import csiloop.coding.Bits;
import csiloop.coding.ShortCode;
import csiloop.math.Draws;
import csiloop.settings.InputException;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import csiloop.v1.UeConfiguration;
import java.util.List;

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
        if (coding instanceof FillingCoding filling) {
            ue.getLinkSymbolsBuilder().setSymbols(filling.symbols()).setPart1Share(filling.part1Share());
            tell(filling.code(), ue);
        } else if (coding instanceof NrCoding nr) {
            ue.setNrReportCodeRate(nr.rate());
        } else if (coding instanceof LteCoding lte) {
            ue.setReportCodeRate(lte.rate());
        } else if (coding instanceof RepeatedCoding repeated) {
            ue.setReportCrc(repeated.hasCrc());
        }
    }

    /** The inverse of {@link #tell}. */
    static ReportCoding of(UeConfiguration told) {
        ReportCoding code = ofRate(told.getNrReportCodeRate()) instanceof LteCoding checked
                ? new NrCoding(checked.rate(), false)
                : told.getReportCrc() ? new RepeatedCoding(true, false) : ofRate(told.getReportCodeRate());
        return told.hasLinkSymbols()
                ? FillingCoding.of(
                        code,
                        told.getLinkSymbols().getSymbols(),
                        told.getLinkSymbols().getPart1Share())
                : code;
    }

    /** What the configured coding means for the CSI reports of a mode. */
    static ReportCoding forMode(ReportCoding configured, ReportMode mode) {
        if (configured instanceof FillingCoding filling) {
            ReportCoding code = forMode(filling.code(), mode);
            return code instanceof Pucch
                    ? new Pucch(2 * filling.symbols())
                    : FillingCoding.of(code, filling.symbols(), filling.part1Share());
        } else if (configured instanceof NrCoding nr) {
            return new NrCoding(nr.rate(), !mode.uplinkChannel().isNr());
        } else if (configured instanceof RepeatedCoding repeated) {
            return new RepeatedCoding(repeated.hasCrc(), !mode.uplinkChannel().isNr());
        }
        return configured instanceof LteCoding && mode.uplinkChannel() == ReportMode.UplinkChannel.LTE_PUCCH
                ? new Pucch(Pucch.USUAL_BITS)
                : configured;
    }

    static ReportCoding ofRate(double rate) {
        if (rate != 0 && !(rate >= LteCoding.MIN_RATE && rate <= LteCoding.MAX_RATE)) {
            throw new InputException(
                    "the code rate of reports must be from " + LteCoding.MIN_RATE + " to " + LteCoding.MAX_RATE);
        }
        return rate == 0 ? NONE : new LteCoding(rate);
    }

    /** Reads {@code coding} and {@code link_symbols}, and {@code code_rate} if there are reports whose coded length is not fixed. */
    static ReportCoding read(Section settings, boolean hasRate) {
        String name = settings.choice("coding", "none", List.of("none", "crc", "lte", "nr"));
        boolean fills = settings.has("link_symbols");
        ReportCoding code = name.equals("none") ? NONE : new RepeatedCoding(true, false);
        if (name.equals("lte") || name.equals("nr")) {
            double usual = name.equals("nr") ? NrCoding.USUAL_RATE : LteCoding.USUAL_RATE;
            double rate = hasRate && !fills
                    ? settings.quantity("code_rate", Unit.FRACTION, usual, LteCoding.MIN_RATE, LteCoding.MAX_RATE)
                    : usual;
            code = name.equals("nr") ? new NrCoding(rate, false) : new LteCoding(rate);
        }
        return fills
                ? FillingCoding.of(
                        code,
                        settings.integer("link_symbols", 288, FillingCoding.MIN_SYMBOLS, FillingCoding.MAX_SYMBOLS),
                        settings.quantity(
                                "part1_share",
                                Unit.FRACTION,
                                0.333,
                                FillingCoding.MIN_SHARE,
                                1 - FillingCoding.MIN_SHARE))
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
}
