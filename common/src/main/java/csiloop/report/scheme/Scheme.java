package csiloop.report.scheme;

import csiloop.codebook.CodebookKind;
import csiloop.codebook.Codebooks;
import csiloop.codebook.PrecoderSet;
import csiloop.link.CqiTable;
import csiloop.prediction.Prediction;
import csiloop.program.ProgramUser;
import csiloop.radio.Grid;
import csiloop.report.ModeKind;
import csiloop.report.ReportMode;
import csiloop.report.basic.ExternalMode;
import csiloop.settings.Kinds;
import csiloop.settings.Numerology;
import csiloop.settings.Section;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * A codebook and a report mode, with their settings: all that the two ends of a report must agree on.
 *
 * @param codebookName a registered name, {@code file} or {@code none}
 * @param codebookKeys the resolved keys that belong to the codebook alone
 * @param modeKeys the same for the mode
 * @param multiUser whether each report ends with the part for MU-MIMO
 */
public record Scheme(
        String codebookName,
        Map<String, String> codebookKeys,
        String modeName,
        Map<String, String> modeKeys,
        ModeKind.Context context,
        ReportMode mode,
        boolean multiUser,
        Numerology numerology,
        Prediction prediction) {

    /** The codebook of a mode that uses none. */
    public static final String NO_CODEBOOK = "none";

    /** The name of any codebook that was read from a file. */
    public static final String FILE_CODEBOOK = "file";

    /** Reads the scheme's keys from a {@code feedback} section. */
    public static Scheme read(
            Section settings, Grid grid, CqiTable cqiTable, CodebookKind.Antennas antennas, int ueAntennas) {
        boolean nr = settings.numerology().isNr();
        Kinds.Choice<ModeKind> mode = Kinds.of(ModeKind.class).choose(settings, "mode", nr ? "nr" : "subband");
        if (nr && mode.kind().usesLteGrid()) {
            throw settings.refuse("mode", mode.name() + " is LTE's, and needs carrier.standard: generic");
        }
        Set<String> earlier = settings.toMap().keySet();
        PrecoderSet precoders = mode.kind().usesCodebook()
                ? Codebooks.read(settings, "codebook", defaultCodebook(settings, mode, antennas.ports()), antennas)
                : noCodebook(settings, mode.name(), antennas.ports());
        Map<String, String> codebookKeys = keysSince(earlier, settings);
        String written = Objects.requireNonNull(codebookKeys.remove("codebook"));
        String name = !mode.kind().usesCodebook()
                        || Kinds.of(CodebookKind.class).find(written).isPresent()
                ? written
                : FILE_CODEBOOK;
        List<Integer> ranks = mode.kind().usesRanks()
                ? readRanks(settings, name, precoders, ueAntennas, mode.kind().defaultMaxRank())
                : List.of(1);
        int period = mode.kind().readPeriod(settings);
        return withMode(
                name, codebookKeys, mode, settings, new ModeKind.Context(grid, cqiTable, precoders, ranks, period));
    }

    /** This scheme with the part for MU-MIMO appended to each report, if it can have one. */
    public Optional<Scheme> forMultiUser() {
        return mode.forMultiUser()
                .map(both -> new Scheme(
                        codebookName, codebookKeys, modeName, modeKeys, context, both, true, numerology, prediction));
    }

    /** This scheme with the keys about prediction, whose reports take so long to arrive on average. */
    public Scheme predicting(Section settings, int panelRows, double waitSubframes) {
        Prediction.Reports reports = new Prediction.Reports(
                context.grid(), context.precoders().ports(), panelRows, context.periodSubframes(), mode.intervals());
        return new Scheme(
                codebookName,
                codebookKeys,
                modeName,
                modeKeys,
                context,
                mode,
                multiUser,
                numerology,
                Prediction.read(settings, reports, waitSubframes));
    }

    /** Reads the mode's own keys, once all else is settled. */
    static Scheme withMode(
            String codebookName,
            Map<String, String> codebookKeys,
            Kinds.Choice<ModeKind> mode,
            Section settings,
            ModeKind.Context context) {
        Set<String> earlier = settings.toMap().keySet();
        if (context.precoders() instanceof PrecoderSet.Combining && !mode.name().equals("nr")) {
            throw settings.refuse("mode", "must be nr for codebook " + codebookName + ", with carrier.standard: nr");
        }
        ReportMode reportMode = mode.kind().read(mode.name(), settings, context);
        if (hasRemovedMethod(reportMode)) {
            throw settings.refuse(
                    "mode", "its plug-in has lteCode() or usesLteBlocks(), which nothing calls; see CHANGELOG.md");
        }
        return new Scheme(
                codebookName,
                codebookKeys,
                mode.name(),
                keysSince(earlier, settings),
                context,
                reportMode,
                false,
                settings.numerology(),
                Prediction.none(context.periodSubframes(), reportMode.intervals()));
    }

    /** The JVM links such a class without complaint, and its mode would get other codes or blocks than it asks for. */
    private static boolean hasRemovedMethod(ReportMode mode) {
        try {
            return Arrays.stream(mode.getClass().getMethods())
                    .anyMatch(each -> each.getName().equals("usesLteBlocks"));
        } catch (NoClassDefFoundError e) {
            return String.valueOf(e.getMessage()).endsWith("ReportMode$LteCode");
        }
    }

    /**
     * A UE's first report at or after a subframe. UEs take turns within the period, and none starts at subframe 0, which a UE that
     * measures ahead would miss, or in an uplink slot.
     */
    public int firstSubframe(int ue, int notBefore) {
        int from = Math.max(1, notBefore);
        int first = mode.firstSubframe(ue, from).orElse(from + Math.floorMod(1 + ue - from, context.periodSubframes()));
        while (!numerology.carriesDownlink(first)) {
            first++;
        }
        return first;
    }

    /** The setting for which a BS needs the user's program, if there is one. */
    public Optional<String> programSettingAtBs() {
        return mode instanceof ExternalMode
                ? Optional.of("feedback.mode is external")
                : context.precoders() instanceof ProgramUser
                        ? Optional.of("feedback.codebook is " + codebookName)
                        : Optional.empty();
    }

    /** The same for a UE, which needs it whenever the BS does. */
    public Optional<String> programSetting() {
        return programSettingAtBs()
                .or(() -> prediction.factory() instanceof ProgramUser
                        ? Optional.of("feedback.predictor is " + prediction.predictor())
                        : Optional.empty());
    }

    public boolean usesProgram() {
        return programSetting().isPresent();
    }

    /** What its mode asks of {@code feedback.delay}. */
    public ModeKind.Delay delay() {
        ModeKind.Delay inMs =
                Kinds.of(ModeKind.class).find(modeName).orElseThrow().delay();
        return mode.ownDelay()
                .orElse(new ModeKind.Delay(
                        numerology.subframesOfMs(inMs.defaultSubframes()),
                        numerology.subframesOfMs(inMs.minSubframes())));
    }

    /** Also refuses a codebook that the mode does not take. */
    private static String defaultCodebook(Section settings, Kinds.Choice<ModeKind> mode, int ports) {
        List<String> taken = mode.kind().codebooks();
        if (taken.isEmpty()) {
            return mode.kind().defaultCodebook();
        }
        Kinds<CodebookKind> kinds = Kinds.of(CodebookKind.class);
        List<String> fitting = taken.stream()
                .filter(name -> kinds.find(name).orElseThrow().ports(name).contains(ports))
                .toList();
        if (fitting.isEmpty()) {
            throw settings.refuse(
                    "mode",
                    mode.name() + " takes the codebooks " + taken + ", and none has " + ports
                            + " ports; change bs.antennas");
        }
        if (!fitting.contains(settings.preview().name("codebook", fitting.get(0)))) {
            throw settings.refuse(
                    "codebook",
                    "mode " + mode.name() + " with " + ports + " BS antennas takes only "
                            + String.join(" or ", fitting));
        }
        return fitting.get(0);
    }

    private static PrecoderSet noCodebook(Section settings, String mode, int ports) {
        if (!settings.isDefaultWord("codebook", NO_CODEBOOK)) {
            throw settings.refuse("codebook", "mode " + mode + " uses no codebook; remove this key, or set it to none");
        }
        return new PrecoderSet.Unquantised(ports);
    }

    private static Map<String, String> keysSince(Set<String> earlier, Section settings) {
        Map<String, String> keys = new TreeMap<>(settings.toMap());
        keys.keySet().removeAll(earlier);
        return keys;
    }

    private static List<Integer> readRanks(
            Section settings, String codebook, PrecoderSet precoders, int ueAntennas, int usualMaxRank) {
        List<Integer> possible =
                precoders.ranks().stream().filter(rank -> rank <= ueAntennas).toList();
        String reason = "codebook " + codebook + " has ranks " + precoders.ranks() + ", and the UE has " + ueAntennas
                + " antennas, which allows " + possible;
        if (possible.isEmpty()) {
            throw settings.refuse("codebook", reason);
        }
        if (settings.prefers("ranks", "max_rank")) {
            List<Integer> ranks = settings.integers("ranks", possible, 1, 8);
            if (ranks.isEmpty() || !possible.containsAll(ranks)) {
                throw settings.refuse("ranks", reason);
            }
            return List.copyOf(new TreeSet<>(ranks));
        }
        int fallback = possible.stream().filter(rank -> rank <= usualMaxRank).reduce(possible.get(0), Math::max);
        int maxRank = settings.integer("max_rank", fallback, 1, 8);
        if (!possible.contains(maxRank)) {
            throw settings.refuse("max_rank", reason);
        }
        return possible.stream().filter(rank -> rank <= maxRank).toList();
    }
}
