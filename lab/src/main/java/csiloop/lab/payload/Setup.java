package csiloop.lab.payload;

import csiloop.codebook.Codebook;
import csiloop.codebook.PrecoderSet;
import csiloop.link.Mcs;
import csiloop.link.NrTables;
import csiloop.report.ModeKind;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.report.lte.PucchMode;
import csiloop.report.lte.PuschMode;
import csiloop.report.scheme.Scheme;
import csiloop.settings.InputException;
import csiloop.v1.NrReport;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;

/**
 * One report configuration.
 *
 * @param decoders one for each guess about what is not known
 * @param mask the precoders of a listed codebook
 * @param cqiTable its number in NR, whose first two are also LTE's
 * @param notes what is assumed, or not checked
 */
public record Setup(
        String id,
        String summary,
        Optional<Schedule> schedule,
        Function<Known, List<Decoder>> decoders,
        List<Integer> ranks,
        Optional<Mask> mask,
        int cqiTable,
        List<String> notes) {

    /** What an LTE report builds on, as far as the user has said. */
    public record Known(OptionalInt rank, OptionalInt i1) {
        public static final Known NOTHING = new Known(OptionalInt.empty(), OptionalInt.empty());

        List<Integer> among(List<Integer> ranks) {
            return ranks.stream().filter(each -> each == rank.orElse(each)).toList();
        }
    }

    /** The reports of a scenario's scheme. */
    public static Setup of(String id, Scheme scheme, ReportingUe ue) {
        ReportMode mode = scheme.mode();
        ModeKind.Context context = scheme.context();
        Optional<Codebook> codebook =
                context.precoders() instanceof Codebook listed ? Optional.of(listed) : Optional.empty();
        Optional<Schedule> schedule = Optional.empty();
        Function<Known, List<Decoder>> decoders = known -> lte(mode, ue, known, true);
        if (context.precoders() instanceof PrecoderSet.Unquantised any
                && (any.ports() > 1 || mode.nrReport().isEmpty())) {
            throw new InputException(
                    "codebook " + scheme.codebookName() + " has no indices, so its reports are not bits alone");
        } else if (mode instanceof PucchMode pucch) {
            schedule = Optional.of(schedule(pucch, ue));
        } else if (scheme.modeName().equals("nr") || scheme.modeName().equals("nr-wideband")) {
            NrReport options = mode.nrReport().orElse(NrReport.getDefaultInstance());
            Decoder decoder = new NrDecoder(
                    mode.firstFormat(ue),
                    options,
                    Optional.empty(),
                    codebook,
                    context.ranks(),
                    context.grid().subbands().size());
            decoders = known -> List.of(decoder);
            schedule = mode.onRequest()
                    ? schedule
                    : Optional.of(Schedule.every(context.periodSubframes(), ue.firstSubframe()));
        } else if (!(mode instanceof PuschMode)) {
            throw new InputException(
                    "mode " + scheme.modeName() + " is neither LTE's nor NR's; decode shows such reports in a capture");
        }
        return new Setup(
                id,
                "mode " + scheme.modeName() + ", " + scheme.codebookName() + ", "
                        + context.precoders().ports() + " ports, ranks " + context.ranks(),
                schedule,
                decoders,
                context.ranks(),
                codebook.map(listed -> new Mask(listed, mode::allowsPrecoder)),
                context.cqiTable().nr().map(NrTables::number).orElse(1),
                List.of());
    }

    /** The decoders of an LTE mode. With {@code joined}, an aperiodic payload begins with its RI. */
    public static List<Decoder> lte(ReportMode mode, ReportingUe ue, Known known, boolean joined) {
        return mode instanceof PucchMode pucch
                ? PucchDecoder.all(pucch, ue, known)
                : PuschDecoder.all((PuschMode) mode, ue, known, joined);
    }

    public static Schedule schedule(PucchMode mode, ReportingUe ue) {
        Decoder any = PucchDecoder.all(mode, ue, Known.NOTHING).get(0);
        return new Schedule(
                mode.timing().period(), slot -> any.reads(Math.floorMod(slot, PucchDecoder.WRAP_SUBFRAMES)), true);
    }

    /** Such as {@code 64qam at code rate 772/1024, 4.52 bits per symbol}. */
    public String cqiMeaning(int cqi) {
        if (cqi == 0) {
            return "out of range";
        }
        Mcs row = NrTables.of(cqiTable).cqis().get(cqi - 1);
        return String.format(
                Locale.ROOT,
                "%s at code rate %.0f/1024, %.2f bits per symbol",
                row.modulation().label(),
                row.rateTimes1024(),
                row.efficiency());
    }
}
