package csiloop.wire;

import csiloop.codebook.CodebookKind;
import csiloop.codebook.NrType1Kind;
import csiloop.link.Payloads;
import csiloop.report.ModeKind;
import csiloop.report.nr.NrLayout;
import csiloop.report.scheme.Scheme;
import csiloop.settings.Kinds;
import csiloop.settings.Numerology;
import csiloop.settings.Unit;
import csiloop.v1.Configuration;
import csiloop.v1.Feature;
import csiloop.v1.FeedbackScheme;
import csiloop.v1.Hello;
import csiloop.v1.TestControlAck;
import csiloop.v1.UeConfiguration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** What a node implements, or what a configuration asks of one. The sets are sorted, so that messages repeat. */
public record Capabilities(Set<String> codebooks, Set<String> modes, Set<Feature> features) {
    /** A table does not say how these are searched. */
    private static final Set<String> OWN_SEARCH =
            Set.of("ideal", "svd-4x2-7bit", "nr-type2", "nr-etype2", "nr-etype2-doppler", "learned");

    /** A host that makes no claim is taken to have all features but these, which it may never have heard of. */
    public static final Set<Feature> ONLY_IF_DECLARED = Set.of(
            Feature.FEATURE_NR_CARRIER,
            Feature.FEATURE_NR_TWO_PARTS,
            Feature.FEATURE_NR_CRI,
            Feature.FEATURE_NR_CODING,
            Feature.FEATURE_REPORT_CRC,
            Feature.FEATURE_LINK_SYMBOLS,
            Feature.FEATURE_PREDICTION);

    public Capabilities {
        codebooks = sorted(codebooks);
        modes = sorted(modes);
        features = sorted(features);
    }

    private static <T extends Comparable<T>> Set<T> sorted(Collection<T> items) {
        return Collections.unmodifiableSet(new TreeSet<>(items));
    }

    /** Those of csiloop's UE host. */
    public static Capabilities own() {
        return new Capabilities(
                Set.copyOf(Kinds.of(CodebookKind.class).names()),
                Set.copyOf(Kinds.of(ModeKind.class).names()),
                EnumSet.complementOf(
                        EnumSet.of(Feature.FEATURE_UNSPECIFIED, Feature.FEATURE_HARQ, Feature.UNRECOGNIZED)));
    }

    public static Capabilities of(Feature... features) {
        return new Capabilities(Set.of(), Set.of(), Set.copyOf(List.of(features)));
    }

    public static Capabilities of(Hello hello) {
        return declared(hello.getCodebooksList(), hello.getReportModesList(), hello.getFeaturesList());
    }

    public static Capabilities of(TestControlAck ack) {
        return declared(ack.getCodebooksList(), ack.getReportModesList(), ack.getFeaturesList());
    }

    private static Capabilities declared(List<String> codebooks, List<String> modes, List<Feature> features) {
        return new Capabilities(Set.copyOf(codebooks), Set.copyOf(modes), Set.copyOf(features));
    }

    /** The function gives the places, in the configuration's list, of all the schemes that a UE may come to use. */
    public static Capabilities neededFor(Configuration configuration, IntFunction<Set<Integer>> positionsOfUe) {
        Capabilities needed = of().andIf(configuration.getUesCount() > 1, Feature.FEATURE_SEVERAL_UES)
                .andIf(configuration.hasNrCarrier(), Feature.FEATURE_NR_CARRIER);
        Set<Integer> positions = new TreeSet<>();
        for (UeConfiguration ue : configuration.getUesList()) {
            Set<Integer> possible = positionsOfUe.apply(ue.getUe());
            positions.addAll(possible);
            needed = needed.andIf(possible.size() > 1, Feature.FEATURE_SCHEME_CHANGE)
                    .andIf(ue.getReportCodeRate() > 0, Feature.FEATURE_LTE_CODING)
                    .andIf(ue.getNrReportCodeRate() > 0, Feature.FEATURE_NR_CODING)
                    .andIf(ue.getReportCrc(), Feature.FEATURE_REPORT_CRC)
                    .andIf(ue.hasLinkSymbols(), Feature.FEATURE_LINK_SYMBOLS)
                    .andIf(ue.getCorrelationWindowSubframes() > 0, Feature.FEATURE_CORRELATION)
                    .andIf(ue.getMeasuresAhead(), Feature.FEATURE_MEASURE_AHEAD)
                    .andIf(ue.hasUplink(), Feature.FEATURE_UPLINK)
                    .andIf(uplinkStreams(configuration, ue) > 2, Feature.FEATURE_UPLINK_FOUR_STREAMS);
        }
        for (int position : positions) {
            needed = needed.and(neededFor(configuration.getSchemes(position), Payloads.numerology(configuration)));
        }
        return needed;
    }

    private static int uplinkStreams(Configuration configuration, UeConfiguration ue) {
        return ue.hasUplink()
                ? configuration.getCodewordTables(ue.getUplink().getTable()).getStreams()
                : 0;
    }

    /** The scheme may come with its table or without. */
    public static Capabilities neededFor(FeedbackScheme scheme, Numerology numerology) {
        Map<String, String> keys = scheme.getModeParametersMap();
        boolean restricted = !keys.getOrDefault("restriction", "[]").equals("[]")
                || scheme.getTableList().stream().anyMatch(rank -> rank.getForbiddenCount() > 0);
        boolean slowParts = !scheme.getMode().startsWith("pucch-")
                && Stream.of("ri_period", "w1_period", "pmi_period", "cqi_period")
                        .flatMap(key -> numerology.parse(keys.getOrDefault(key, "0s"), Unit.S).stream())
                        .anyMatch(subframes -> subframes > scheme.getPeriodSubframes());
        boolean grouped = Stream.of("subbands_per_pmi", "subbands_per_cqi")
                .anyMatch(key -> !keys.getOrDefault(key, "1").equals("1"));
        Set<String> codebook =
                scheme.getCodebook().equals(Scheme.NO_CODEBOOK) ? Set.of() : Set.of(scheme.getCodebook());
        return new Capabilities(codebook, Set.of(scheme.getMode()), Set.of())
                .andIf(restricted, Feature.FEATURE_RESTRICTION)
                .andIf(!keys.getOrDefault("labelling", "natural").equals("natural"), Feature.FEATURE_LABELLING)
                .andIf(!keys.getOrDefault("selection", "sum-rate").equals("sum-rate"), Feature.FEATURE_SELECTION_RULES)
                .andIf(slowParts, Feature.FEATURE_PART_PERIODS)
                .andIf(grouped, Feature.FEATURE_SUBBAND_GROUPS)
                .andIf(NrLayout.hasTwoParts(scheme.getNrReport()), Feature.FEATURE_NR_TWO_PARTS)
                .andIf(
                        scheme.hasNrReport()
                                && !scheme.getCodebookParametersOrDefault(NrType1Kind.RESOURCES, "1")
                                        .equals("1"),
                        Feature.FEATURE_NR_CRI)
                .andIf(
                        !scheme.getPrediction().getPredictor().isEmpty()
                                || scheme.getPrediction().getMeasurementPeriodSubframes() != 0,
                        Feature.FEATURE_PREDICTION)
                .andIf(scheme.getMultiUser(), Feature.FEATURE_MULTI_USER);
    }

    public Capabilities andIf(boolean condition, Feature feature) {
        return condition ? and(of(feature)) : this;
    }

    public Capabilities and(Capabilities other) {
        return new Capabilities(
                union(codebooks, other.codebooks), union(modes, other.modes), union(features, other.features));
    }

    private static <T> Set<T> union(Set<T> first, Set<T> second) {
        return Set.copyOf(Stream.concat(first.stream(), second.stream()).toList());
    }

    /** What of {@code needed} is not among these, in words such as "codebook uca". */
    public List<String> lacking(Capabilities needed) {
        List<String> lacking = new ArrayList<>();
        boolean tables = features.contains(Feature.FEATURE_TABLE_CODEBOOKS);
        needed.codebooks.stream()
                .filter(name -> !codebooks.contains(name) && (!tables || OWN_SEARCH.contains(name)))
                .forEach(name -> lacking.add("codebook " + name));
        needed.modes.stream().filter(name -> !modes.contains(name)).forEach(name -> lacking.add("report mode " + name));
        needed.features.stream()
                .filter(feature -> !features.contains(feature))
                .forEach(feature -> lacking.add(feature.name()));
        return lacking;
    }
}
