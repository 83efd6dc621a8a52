package csiloop.report.basic;

import csiloop.report.ModeKind;
import csiloop.report.ReportingUe;
import csiloop.settings.Section;
import java.math.BigInteger;

/** How often each part of a report is sent, in subframes. Each part comes with all the parts that build on it. */
public record Periods(int ri, int w1, int pmi, int cqi) {

    /** Which parts one report has. */
    record Parts(boolean ri, boolean w1, boolean pmi, boolean cqi) {}

    /** A key is read only if there is a choice for it to pace. */
    public static Periods read(Section settings, int period, boolean hasRi, boolean hasW1) {
        int cqi = multiple(settings, "cqi_period", period, "period");
        int pmi = multiple(settings, "pmi_period", period, "period");
        if (Math.min(cqi, pmi) != period) {
            throw settings.refuse("cqi_period", "either this or pmi_period must equal period, which is the shortest");
        }
        int w1 = hasW1 ? multiple(settings, "w1_period", pmi, "pmi_period") : pmi;
        int all = BigInteger.valueOf(w1).gcd(BigInteger.valueOf(cqi)).intValue();
        int together = w1 / all * cqi;
        return new Periods(
                hasRi ? multiple(settings, "ri_period", together, "the PMI and CQI periods") : together, w1, pmi, cqi);
    }

    private static int multiple(Section settings, String key, int of, String ofName) {
        int subframes = settings.subframes(key, of, 1, Math.max(of, ModeKind.MAX_PERIOD_SUBFRAMES));
        if (subframes % of != 0) {
            throw settings.refuse(
                    key,
                    "must be a multiple of " + ofName + " ("
                            + settings.numerology().format(of) + ")");
        }
        return subframes;
    }

    /** Whether every report has every part. */
    boolean allEqual() {
        return ri == w1 && w1 == pmi && pmi == cqi;
    }

    boolean due(ReportingUe ue, int subframe) {
        return ue.hasTurn(subframe, Math.min(pmi, cqi));
    }

    Parts parts(ReportingUe ue, int subframe) {
        int elapsed = subframe - ue.firstSubframe();
        return new Parts(elapsed % ri == 0, elapsed % w1 == 0, elapsed % pmi == 0, elapsed % cqi == 0);
    }
}
