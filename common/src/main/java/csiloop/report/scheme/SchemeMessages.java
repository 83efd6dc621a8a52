package csiloop.report.scheme;

import csiloop.codebook.Codebook;
import csiloop.codebook.CodebookKind;
import csiloop.codebook.Codebooks;
import csiloop.codebook.IndexField;
import csiloop.codebook.PrecoderSet;
import csiloop.codebook.TableCodebook;
import csiloop.link.CqiTable;
import csiloop.prediction.Prediction;
import csiloop.radio.Grid;
import csiloop.report.Labelling;
import csiloop.report.ModeKind;
import csiloop.report.ReportMode;
import csiloop.report.nr.NrKind;
import csiloop.report.search.BandScorer;
import csiloop.settings.InputException;
import csiloop.settings.Kinds;
import csiloop.settings.Numerology;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import csiloop.v1.CodebookRank;
import csiloop.v1.Feature;
import csiloop.v1.FeedbackScheme;
import csiloop.v1.Hello;
import csiloop.v1.PmiField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Schemes on the wire. */
public final class SchemeMessages {
    private SchemeMessages() {}

    /** With its whole table. */
    public static FeedbackScheme toMessage(Scheme scheme) {
        return toMessage(scheme, true).build();
    }

    /**
     * The schemes from position {@code first} on, as a host is told them. One with {@code FEATURE_NAMED_CODEBOOKS} gets
     * no precoders of a codebook that it has listed, and no table twice.
     */
    public static List<FeedbackScheme> toMessages(List<Scheme> schemes, int first, Hello host) {
        boolean takesNames = host.getFeaturesList().contains(Feature.FEATURE_NAMED_CODEBOOKS);
        List<FeedbackScheme> messages = new ArrayList<>();
        Map<List<CodebookRank>, Integer> sent = new HashMap<>();
        for (Scheme scheme : schemes.subList(first, schemes.size())) {
            boolean byName = takesNames && host.getCodebooksList().contains(scheme.codebookName());
            FeedbackScheme.Builder message = toMessage(scheme, !byName);
            if (!host.getFeaturesList().contains(Feature.FEATURE_NR_CARRIER)) {
                // Such a host searches in its own way, and may refuse a parameter that it does not know.
                message.removeModeParameters(BandScorer.SEARCH);
            }
            if (host.getFeaturesList().contains(Feature.FEATURE_PREDICTION)) {
                message.setPrediction(scheme.prediction().toMessage());
            }
            if (takesNames && !byName && message.getTableCount() > 0) {
                Integer earlier = sent.putIfAbsent(List.copyOf(message.getTableList()), first + messages.size());
                if (earlier != null) {
                    message.clearTable().setSameTableAs(earlier);
                }
            }
            messages.add(message.build());
        }
        return messages;
    }

    private static FeedbackScheme.Builder toMessage(Scheme scheme, boolean withPrecoders) {
        ModeKind.Context context = scheme.context();
        FeedbackScheme.Builder message = FeedbackScheme.newBuilder()
                .setCodebook(scheme.codebookName())
                .setMode(scheme.modeName())
                .setMultiUser(scheme.multiUser())
                .addAllRanks(context.ranks())
                .setPeriodSubframes(context.periodSubframes())
                .putAllCodebookParameters(scheme.codebookKeys())
                .putAllModeParameters(scheme.mode().wireParameters(scheme.modeKeys()));
        scheme.mode().nrReport().ifPresent(message::setNrReport);
        if (!scheme.prediction().isPlain()) {
            message.setPrediction(scheme.prediction().toMessage());
        }
        if (context.precoders() instanceof Codebook codebook) {
            for (int rank : context.ranks()) {
                message.addTable(layout(scheme.mode(), codebook, rank)
                        .addAllPrecoders(withPrecoders ? precoders(codebook, rank) : List.of()));
            }
        }
        return message;
    }

    /** The scheme at a position, with its table even if that was sent with an earlier one. */
    public static FeedbackScheme withTable(List<FeedbackScheme> messages, int position) {
        FeedbackScheme message = messages.get(position);
        if (!message.hasSameTableAs()) {
            return message;
        }
        int earlier = message.getSameTableAs();
        if (earlier < 0 || earlier >= position || message.getTableCount() > 0) {
            throw new InputException(
                    "same_table_as of scheme " + position + " must name an earlier scheme, in place of a table");
        }
        return message.toBuilder()
                .addAllTable(messages.get(earlier).getTableList())
                .build();
    }

    /** The keys of its mode, with those that a typed message stands for. */
    public static Map<String, String> modeKeys(FeedbackScheme message) {
        Map<String, String> keys = new TreeMap<>(message.getModeParametersMap());
        if (message.hasNrReport()) {
            keys.putAll(NrKind.keys(message.getNrReport()));
        }
        return keys;
    }

    /**
     * The UE's side. A codebook that this build knows is built by name, since some have a search of their own; any other
     * comes from the table. A parameter that it does not know is refused, never skipped.
     */
    public static Scheme fromMessage(
            FeedbackScheme message, Grid grid, Numerology numerology, CqiTable cqiTable, int ports) {
        String name = message.getCodebook();
        PrecoderSet precoders = precoders(message, ports);
        if (message.getRanksCount() == 0 || !precoders.ranks().containsAll(message.getRanksList())) {
            throw new InputException("codebook " + name + " has no table for ranks " + message.getRanksList());
        }
        if (message.getPeriodSubframes() < 1) {
            throw new InputException("the period must be at least 1 subframe");
        }
        Section settings = settings(modeKeys(message))
                .with("mode=" + message.getMode())
                .read()
                .timedBy(numerology);
        Scheme scheme = Scheme.withMode(
                name,
                message.getCodebookParametersMap(),
                Kinds.of(ModeKind.class).choose(settings, "mode", ""),
                settings,
                new ModeKind.Context(
                        grid, cqiTable, precoders, List.copyOf(message.getRanksList()), message.getPeriodSubframes()));
        settings.finish();
        if (message.hasPrediction()) {
            Section keys = settings(Prediction.keys(message.getPrediction(), numerology))
                    .read()
                    .timedBy(numerology);
            scheme = scheme.predicting(keys, 1, message.getPrediction().getMeanDelaySubframes());
            keys.finish();
        }
        if (precoders instanceof Codebook codebook) {
            for (CodebookRank told : message.getTableList()) {
                if (codebook.ranks().contains(told.getRank())) {
                    checkAgreement(
                            told,
                            layout(scheme.mode(), codebook, told.getRank()).build());
                }
            }
        }
        return message.getMultiUser()
                ? scheme.forMultiUser()
                        .orElseThrow(
                                () -> new InputException("this mode has no MU-MIMO part, or rank 1 is not allowed"))
                : scheme;
    }

    /** The codebook of {@link #fromMessage}. It is cheap, since precoders are made when they are first used. */
    public static PrecoderSet precoders(FeedbackScheme message, int ports) {
        String name = message.getCodebook();
        return Kinds.of(CodebookKind.class).find(name).isPresent()
                ? Codebooks.named(name, OptionalInt.of(ports), settings(message.getCodebookParametersMap()))
                : name.equals(Scheme.NO_CODEBOOK)
                        ? new PrecoderSet.Unquantised(ports)
                        : codebook(name, message.getTableList(), ports);
    }

    private static Settings settings(Map<String, String> parameters) {
        return Settings.empty()
                .with(parameters.entrySet().stream()
                        .map(entry -> entry.getKey() + "=" + entry.getValue())
                        .toList());
    }

    /** A rank's table but for its precoders. */
    private static CodebookRank.Builder layout(ReportMode mode, Codebook codebook, int rank) {
        CodebookRank.Builder table = CodebookRank.newBuilder().setRank(rank);
        for (IndexField field : codebook.fields(rank)) {
            table.addFieldsBuilder()
                    .setName(field.name())
                    .setValues(field.values())
                    .setWideband(field.wideband());
        }
        IntStream.range(0, codebook.size(rank))
                .filter(index -> !mode.allowsPrecoder(rank, index))
                .forEach(table::addForbidden);
        Labelling labelling = mode.pmiLabelling();
        if (!labelling.equals(Labelling.NATURAL)) {
            for (PmiField.Builder field : table.getFieldsBuilderList()) {
                IntStream.range(0, field.getValues())
                        .forEach(index -> field.addLabels(labelling.label(index, field.getValues())));
            }
        }
        return table;
    }

    private static List<Double> precoders(Codebook codebook, int rank) {
        return IntStream.range(0, codebook.size(rank))
                .mapToObj(index -> codebook.precoder(rank, index))
                .flatMapToDouble(w -> Arrays.stream(w.data, 0, w.getDataLength()))
                .boxed()
                .toList();
    }

    /** This UE takes restriction and labels from the mode's parameters, so a table must not ask for others. */
    private static void checkAgreement(CodebookRank told, CodebookRank derived) {
        if (!told.getForbiddenList().equals(derived.getForbiddenList())
                || !labels(told).equals(labels(derived))) {
            throw new InputException("the forbidden indices or the labels of rank " + told.getRank()
                    + " differ from those of the mode parameters");
        }
    }

    private static List<Integer> labels(CodebookRank table) {
        return table.getFieldsList().stream()
                .flatMap(field -> field.getLabelsList().stream())
                .toList();
    }

    private static Codebook codebook(String name, List<CodebookRank> tables, int ports) {
        List<Integer> ranks = tables.stream().map(CodebookRank::getRank).toList();
        List<List<IndexField>> fields = tables.stream()
                .map(table -> table.getFieldsList().stream()
                        .map(field -> new IndexField(field.getName(), field.getValues(), field.getWideband()))
                        .toList())
                .toList();
        Codebook codebook = new TableCodebook(ports, ranks, rank -> fields.get(ranks.indexOf(rank)), (rank, index) -> {
            CodebookRank table = tables.get(ranks.indexOf(rank));
            ZMatrixRMaj w = new ZMatrixRMaj(ports, rank);
            Arrays.setAll(w.data, i -> table.getPrecoders(index * w.getDataLength() + i));
            return w;
        });
        for (CodebookRank table : tables) {
            if (table.getPrecodersCount() == 0) {
                throw new InputException(
                        "codebook " + name + " came without its precoders; name its jar with --plugin");
            }
            if (table.getPrecodersCount() != 2L * ports * table.getRank() * codebook.size(table.getRank())) {
                throw new InputException("the table of rank " + table.getRank() + " does not match its fields");
            }
        }
        return codebook;
    }
}
