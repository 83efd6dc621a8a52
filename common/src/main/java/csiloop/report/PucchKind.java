package csiloop.report;

import csiloop.codebook.Codebook;
import csiloop.radio.LteBandwidth;
import csiloop.settings.Section;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Reads LTE's periodic modes: TS 36.213, 7.2.2. */
public final class PucchKind implements LteModeKind {
    private static final String RI_PERIOD = "ri_period";
    private static final String RI_OFFSET = "ri_offset";
    private static final String I1_INSTANTS = "i1_instants";

    @Override
    public List<String> names() {
        return List.of("pucch-1-0", "pucch-1-1", "pucch-2-0", "pucch-2-1");
    }

    @Override
    public String summary() {
        return "LTE's periodic reports, with RI, wideband and subband parts in turn (TS 36.213, 7.2.2)";
    }

    @Override
    public ReportMode read(String name, Section settings, Context context) {
        Codebook codebook = LteModeKind.codebook(settings, context);
        boolean withSubbands = name.startsWith("pucch-2");
        boolean withPmi = name.endsWith("1");
        PucchMode.Types types = readTypes(settings, withSubbands, withPmi, codebook.ports());
        PeriodicTiming timing = readCqiTiming(settings, context, withSubbands);
        // Types 5 and 6 carry more than the rank, so they are sent even if that is fixed.
        if (context.ranks().size() > 1 || types.rank() != PucchType.TYPE_3) {
            timing = timing.withRi(readRi(settings, timing));
        }
        int i1Instants = types.rank() == PucchType.TYPE_6 ? settings.integer(I1_INSTANTS, 2, 2, 4) : 2;
        if (i1Instants == 3) {
            throw settings.refuse(I1_INSTANTS, "must be 2 or 4");
        }
        settings.note("UE u has cqi-pmi-ConfigIndex " + timing.index() + " + (u + 1) mod " + timing.period()
                + timing.ri().map(ri -> ", and ri-ConfigIndex " + ri.index()).orElse(""));
        return new PucchMode(
                context,
                new PucchFormats(codebook, withPmi),
                types,
                timing,
                withPmi ? Optional.of(BandScorer.read(settings, codebook)) : Optional.empty(),
                withPmi ? readRestriction(settings, codebook, types, context.ranks()) : Restriction.NONE,
                i1Instants);
    }

    private static Restriction readRestriction(
            Section settings, Codebook codebook, PucchMode.Types types, List<Integer> ranks) {
        Restriction restriction = Restriction.read(settings, codebook, ranks);
        for (int rank : ranks) {
            if (new PucchPrecoders(codebook, types, restriction).usableI1(rank).isEmpty()) {
                throw settings.refuse(
                        Restriction.KEY,
                        "allows no precoder of rank " + rank + " that this mode can report; it reaches only i1 in "
                                + types.withI1().i1Values(codebook, rank) + " with i2 in "
                                + types.wideband().i2Values(codebook, rank));
            }
        }
        return restriction;
    }

    private static PucchMode.Types readTypes(Section settings, boolean withSubbands, boolean withPmi, int ports) {
        if (!withPmi || ports < 8) {
            return new PucchMode.Types(PucchType.TYPE_3, withPmi ? PucchType.TYPE_2 : PucchType.TYPE_4);
        }
        if (withSubbands) {
            return new PucchMode.Types(PucchType.TYPE_6, PucchType.TYPE_2B);
        }
        return settings.integer("submode", 1, 1, 2) == 1
                ? new PucchMode.Types(PucchType.TYPE_5, PucchType.TYPE_2B)
                : new PucchMode.Types(PucchType.TYPE_3, PucchType.TYPE_2C);
    }

    private static PeriodicTiming readCqiTiming(Section settings, Context context, boolean withSubbands) {
        if (!PeriodicTiming.periods().contains(context.periodSubframes())) {
            throw settings.refuse("period", "must be one of LTE's CQI periods: " + inMs(PeriodicTiming.periods()));
        }
        PeriodicTiming timing = new PeriodicTiming(context.periodSubframes(), 0, 0, 0, Optional.empty());
        if (!withSubbands) {
            return timing;
        }
        int prbs = LteBandwidth.prbs(context.grid());
        int parts = BandwidthParts.ofPrbs(prbs).count();
        if (prbs < BandwidthParts.MIN_PRBS || context.grid().subbands().size() < parts) {
            throw settings.refuse(
                    "mode", "needs subbands; use pucch-1-0 or pucch-1-1, or a bandwidth of at least 3 MHz");
        }
        return timing.withParts(parts, settings.integer("subband_cycles", 1, 1, 4));
    }

    private static PeriodicTiming.Ri readRi(Section settings, PeriodicTiming timing) {
        int wideband = timing.widebandPeriod();
        List<Integer> periods = PeriodicTiming.Ri.MULTIPLES.stream()
                .map(multiple -> multiple * wideband)
                .filter(period -> period <= PeriodicTiming.WRAP_SUBFRAMES)
                .toList();
        int period = settings.subframes(RI_PERIOD, (timing.parts() > 0 ? 1 : 4) * wideband, 1, Integer.MAX_VALUE);
        if (!periods.contains(period)) {
            throw settings.refuse(
                    RI_PERIOD, "with a wideband report every " + wideband + "ms, must be one of " + inMs(periods));
        }
        int offset = settings.subframes(RI_OFFSET, -1, 1 - timing.period(), 0);
        if (offset == 0 && period == wideband) {
            throw settings.refuse(
                    RI_OFFSET,
                    "at 0, an RI would displace every wideband report; make it negative, or raise ri_period");
        }
        return new PeriodicTiming.Ri(period / wideband, offset);
    }

    private static String inMs(List<Integer> periods) {
        return periods.stream().map(period -> period + "ms").collect(Collectors.joining(", "));
    }
}
