package csiloop.air;

import csiloop.coding.Bits;
import csiloop.math.Draws;
import csiloop.math.Logs;
import csiloop.report.PackedReport;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** What the feedback link does to the bits of a report that arrives. */
public sealed interface BitChannel {
    /** {@code spared} are the bits that errors may not hit. */
    PackedReport carry(PackedReport report, BitSet spared, Draws draws);

    /** Reads {@code bit_error_rate}, or {@code link_snr} and {@code link_fading}. */
    static BitChannel read(Section settings) {
        if (!settings.prefers("link_snr", "bit_error_rate")) {
            return new Flips(settings.fraction("bit_error_rate", 0));
        }
        return new Noisy(
                Logs.fromDb(settings.quantity("link_snr", Unit.DB, 0, -40, 50)),
                settings.choice("link_fading", "awgn", List.of("awgn", "rayleigh"))
                        .equals("rayleigh"));
    }

    /** Each bit flips independently. */
    record Flips(double rate) implements BitChannel {
        /** Every bit takes a draw, so the errors at one rate are among those at any higher rate or wider aim. */
        @Override
        public PackedReport carry(PackedReport report, BitSet spared, Draws draws) {
            Bits bits = report.bits();
            return rate == 0
                    ? report
                    : new PackedReport(
                            Bits.of(bits.length(), i -> bits.get(i) ^ (draws.chance(rate) && !spared.get(i))),
                            report.unquantised());
        }
    }

    /**
     * Gray-coded QPSK in Gaussian noise, so that each bit is wrong with the chance Q(sqrt snr), and the decoder gets soft
     * values.
     *
     * @param snr of a symbol, linear
     * @param fades whether each report meets one Rayleigh gain of its own, which the receiver knows
     */
    record Noisy(double snr, boolean fades) implements BitChannel {
        @Override
        public PackedReport carry(PackedReport report, BitSet spared, Draws draws) {
            double fade = -StrictMath.log(draws.uniform());
            double amplitude = Math.sqrt(fades ? snr * fade : snr);
            float[] llr = new float[report.bits().length()];
            for (int i = 0; i < llr.length; i++) {
                double noise = draws.normal();
                llr[i] = (float) (2
                        * amplitude
                        * ((report.bits().get(i) ? -amplitude : amplitude) + (spared.get(i) ? 0 : noise)));
            }
            return new PackedReport(Bits.of(llr.length, i -> llr[i] < 0), report.unquantised(), Optional.of(llr));
        }
    }
}
