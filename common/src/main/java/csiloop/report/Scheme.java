package csiloop.report;

import csiloop.codebook.Codebook;
import csiloop.codebook.CodebookKind;
import csiloop.codebook.Codebooks;
import csiloop.codebook.IndexField;
import csiloop.codebook.PrecoderSet;
import csiloop.link.CqiTable;
import csiloop.radio.Grid;
import csiloop.settings.Kinds;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import csiloop.v1.CodebookRank;
import csiloop.v1.FeedbackScheme;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.ejml.data.ZMatrixRMaj;

/**
 * A codebook and a report mode, with their settings: all that the two ends of a report must agree on.
 *
 * @param parameters the resolved keys that belong to this codebook or mode alone
 */
public record Scheme(
        String codebookName,
        String modeName,
        ModeKind.Context context,
        ReportMode mode,
        Map<String, String> parameters) {
    private static final Set<String> SHARED_KEYS = Set.of("codebook", "mode", "max_rank", "ranks", "period");

    /** Reads the scheme's keys, which must be the first that are read from the {@code feedback} section. */
    public static Scheme read(
            Section settings, Grid grid, CqiTable cqiTable, CodebookKind.Antennas antennas, int ueAntennas) {
        Kinds.Choice<ModeKind> mode = Kinds.of(ModeKind.class).choose(settings, "mode", "subband");
        PrecoderSet precoders = Codebooks.read(settings, "codebook", mode.kind().defaultCodebook(), antennas);
        String codebook = settings.name("codebook", mode.kind().defaultCodebook());
        List<Integer> ranks = readRanks(settings, codebook, precoders, ueAntennas);
        int period = settings.subframes("period", 5, 1, Periods.MAX_SUBFRAMES);
        ModeKind.Context context = new ModeKind.Context(grid, cqiTable, precoders, ranks, period);
        ReportMode reportMode = mode.kind().read(mode.name(), settings, context);
        Map<String, String> parameters = new TreeMap<>(settings.toMap());
        parameters.keySet().removeAll(SHARED_KEYS);
        return new Scheme(codebook, mode.name(), context, reportMode, parameters);
    }

    private static List<Integer> readRanks(Section settings, String codebook, PrecoderSet precoders, int ueAntennas) {
        List<Integer> possible =
                precoders.ranks().stream().filter(rank -> rank <= ueAntennas).toList();
        String reason = "codebook " + codebook + " has ranks " + precoders.ranks() + ", and the UE has " + ueAntennas
                + " antennas, which allows " + possible;
        if (possible.isEmpty()) {
            throw settings.refuse("codebook", reason);
        }
        if (settings.has("ranks")) {
            if (settings.has("max_rank")) {
                throw settings.refuse("max_rank", "give this or ranks, not both");
            }
            List<Integer> ranks = settings.integers("ranks", possible, 1, 8);
            if (ranks.isEmpty() || !possible.containsAll(ranks)) {
                throw settings.refuse("ranks", reason);
            }
            return List.copyOf(new TreeSet<>(ranks));
        }
        int fallback = possible.stream().filter(rank -> rank <= 2).reduce(possible.get(0), Math::max);
        int maxRank = settings.integer("max_rank", fallback, 1, 8);
        if (!possible.contains(maxRank)) {
            throw settings.refuse("max_rank", reason);
        }
        return possible.stream().filter(rank -> rank <= maxRank).toList();
    }

    /** The UE's side of {@link #toMessage}. A key that this build does not know is refused, never skipped. */
    public static Scheme of(FeedbackScheme message, Grid grid, CqiTable cqiTable, int ports, int ueAntennas) {
        Settings settings = Settings.empty()
                .with("codebook=" + message.getCodebook())
                .with("mode=" + message.getMode())
                .with("ranks=" + message.getRanksList())
                .with("period=" + message.getPeriodSubframes());
        for (Map.Entry<String, String> parameter : message.getParametersMap().entrySet()) {
            settings = settings.with(parameter.getKey() + "=" + parameter.getValue());
        }
        Section section = settings.read();
        Scheme scheme = read(section, grid, cqiTable, CodebookKind.Antennas.of(ports), ueAntennas);
        section.finish();
        return scheme;
    }

    public FeedbackScheme toMessage() {
        FeedbackScheme.Builder message = FeedbackScheme.newBuilder()
                .setCodebook(codebookName)
                .setMode(modeName)
                .addAllRanks(context.ranks())
                .setPeriodSubframes(context.periodSubframes())
                .putAllParameters(parameters);
        if (context.precoders() instanceof Codebook codebook) {
            context.ranks().forEach(rank -> message.addTable(table(codebook, rank)));
        }
        return message.build();
    }

    private static CodebookRank table(Codebook codebook, int rank) {
        CodebookRank.Builder table = CodebookRank.newBuilder().setRank(rank);
        for (IndexField field : codebook.fields(rank)) {
            table.addFieldsBuilder()
                    .setName(field.name())
                    .setValues(field.values())
                    .setWideband(field.wideband());
        }
        for (int index = 0; index < codebook.size(rank); index++) {
            ZMatrixRMaj w = codebook.precoder(rank, index);
            Arrays.stream(w.data, 0, w.getDataLength()).forEach(table::addPrecoders);
        }
        return table.build();
    }
}
