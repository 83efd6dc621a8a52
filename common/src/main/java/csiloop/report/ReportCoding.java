package csiloop.report;

import csiloop.coding.Bits;
import csiloop.coding.ShortCode;
import csiloop.coding.TailBitingCode;
import csiloop.math.Draws;
import csiloop.settings.InputException;
import csiloop.settings.Section;
import csiloop.settings.Unit;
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

    /** What the configured coding means for the CSI reports of a mode. */
    static ReportCoding forMode(ReportCoding configured, ReportMode mode) {
        return configured instanceof Lte && mode.lteCode() == ReportMode.LteCode.PUCCH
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
        if (settings.choice("coding", "none", List.of("none", "lte")).equals("none")) {
            return NONE;
        }
        return new Lte(
                hasRate
                        ? settings.quantity("code_rate", Unit.FRACTION, Lte.USUAL_RATE, Lte.MIN_RATE, Lte.MAX_RATE)
                        : Lte.USUAL_RATE);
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
            return new PackedReport(ShortCode.RM20.encode(report.pack().bits(), CODED_BITS), new float[0]);
        }

        @Override
        public UnpackedReport decode(PackedReport received, ReportFormat format, Draws padding) {
            RiSplit expected = RiSplit.of(format, Bits.of(0, i -> false), received.unquantised());
            Bits bits = ShortCode.RM20.decode(received.llr(0, CODED_BITS), expected.riBits() + expected.restBits());
            return new PackedReport(bits, received.unquantised()).unpack(format, padding);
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
     * As on LTE's PUSCH (TS 36.212 5.2.2.6). The RI is coded apart and sent first, since the length of the rest depends
     * on it. The rest takes the (32, O) code up to 11 bits, and else a CRC and the tail-biting code.
     */
    record Lte(double rate) implements ReportCoding {
        private static final double USUAL_RATE = 0.333;
        private static final double MIN_RATE = 0.02;
        private static final double MAX_RATE = 0.9;
        private static final int SHORT_RI_CODED_BITS = 12;
        private static final int BLOCK_BITS = 32;

        @Override
        public PackedReport encode(Report report) {
            PackedReport plain = report.pack();
            RiSplit split = RiSplit.of(report.format(), plain.bits(), plain.unquantised());
            Bits ri = split.ri(plain.bits());
            Bits rest = split.rest(plain.bits());
            Bits coded = rest.length() <= ShortCode.RM32.maxPayloadBits()
                    ? ShortCode.RM32.encode(rest, codedBits(rest.length()))
                    : TailBitingCode.encode(rest, codedBits(rest.length()));
            return new PackedReport(
                    ShortCode.forRankIndicator(ri.length())
                            .encode(ri, codedRiBits(ri.length()))
                            .then(coded),
                    plain.unquantised());
        }

        @Override
        public UnpackedReport decode(PackedReport received, ReportFormat format, Draws padding) {
            float[] floats = received.unquantised();
            RiSplit before = RiSplit.of(format, Bits.of(0, i -> false), floats);
            int riLength = codedRiBits(before.riBits());
            Bits ri = ShortCode.forRankIndicator(before.riBits()).decode(received.llr(0, riLength), before.riBits());
            RiSplit split = RiSplit.of(format, before.joined(ri, Bits.of(before.restBits(), i -> false)), floats);
            float[] llr = received.llr(riLength, codedBits(split.restBits()));
            Optional<Bits> rest = split.restBits() <= ShortCode.RM32.maxPayloadBits()
                    ? Optional.of(ShortCode.RM32.decode(llr, split.restBits()))
                    : TailBitingCode.decode(llr, split.restBits());
            return rest.map(bits -> new PackedReport(split.joined(ri, bits), floats).unpack(format, padding))
                    .orElseGet(() -> new UnpackedReport(new Fields(), List.of(), Optional.of("CRC failed")));
        }

        private static int codedRiBits(int bits) {
            return bits == 0 ? 0 : bits <= 2 ? SHORT_RI_CODED_BITS : BLOCK_BITS;
        }

        private int codedBits(int bits) {
            if (bits > ShortCode.RM32.maxPayloadBits()) {
                return (int) Math.round((bits + TailBitingCode.CRC_BITS) / rate);
            }
            return bits == 0 ? 0 : Math.max(BLOCK_BITS, (int) Math.round(bits / rate));
        }
    }
}
