package csiloop.bs.session;

import csiloop.report.scheme.Scheme;
import csiloop.scenario.Scenario;
import csiloop.settings.IdRanges;
import csiloop.v1.ChannelSource;
import csiloop.v1.Configuration;
import csiloop.v1.Feature;
import csiloop.v1.FeedbackScheme;
import csiloop.v1.Goodbye;
import csiloop.v1.Hello;
import csiloop.wire.Capabilities;
import csiloop.wire.Protocol;
import csiloop.wire.SessionEnd;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Decides on a UE host's Hello. */
final class Admission {
    private Admission() {}

    /** The UEs that the host gets, rising, out of those that are free. */
    static List<Integer> grant(Hello hello, List<Integer> free, Scenario scenario) throws SessionEnd {
        if (hello.getProtocolVersion() != Protocol.VERSION) {
            throw new SessionEnd(
                    Goodbye.Reason.REASON_UNSUPPORTED_VERSION,
                    "this BS speaks version " + Protocol.VERSION + ", not " + hello.getProtocolVersion());
        }
        SessionEnd.require(
                hello.getChannelSource() == ChannelSource.CHANNEL_SOURCE_LOCAL
                        || hello.getChannelSource() == ChannelSource.CHANNEL_SOURCE_STREAMED,
                () -> "the Hello must ask for a local or a streamed channel");
        List<Integer> asked = hello.getUesCount() == 0 ? free : List.copyOf(new TreeSet<>(hello.getUesList()));
        if (asked.isEmpty() || !new HashSet<>(free).containsAll(asked)) {
            throw new SessionEnd(
                    Goodbye.Reason.REASON_UES_UNAVAILABLE,
                    "the scenario has UEs 0-" + (scenario.feedback().size() - 1) + ", and "
                            + (free.isEmpty() ? "none is free" : "free are " + IdRanges.format(free)));
        }
        return asked;
    }

    /** Refuses a host that has listed what it implements, and lacks something that its UEs may need. */
    static void requireCapabilities(Hello hello, Configuration configuration, Scenario scenario) throws SessionEnd {
        Capabilities needed = Capabilities.neededFor(
                configuration, ue -> scenario.feedback().get(ue).plan().positions());
        Capabilities declared = Capabilities.of(hello);
        Set<Feature> assumed = new HashSet<>(needed.features());
        assumed.removeAll(Capabilities.ONLY_IF_DECLARED);
        assumed.addAll(declared.features());
        // An empty list makes no claim.
        Capabilities granted = new Capabilities(
                hello.getCodebooksCount() == 0 ? needed.codebooks() : declared.codebooks(),
                hello.getReportModesCount() == 0 ? needed.modes() : declared.modes(),
                hello.getReportModesCount() == 0 ? assumed : declared.features());
        List<String> lacking = new ArrayList<>(granted.lacking(needed));
        configuration.getUesList().stream()
                .flatMap(ue -> scenario.feedback().get(ue.getUe()).plan().possible().stream())
                .map(Scheme::prediction)
                .filter(each -> !each.holds() && !hello.getPredictorsList().contains(each.predictor()))
                .map(each -> "predictor " + each.predictor())
                .distinct()
                .forEach(lacking::add);
        if (!lacking.isEmpty()) {
            throw SessionEnd.unsupported(
                    "the scenario needs " + String.join(" and ", lacking) + ", which the UE host does not have");
        }
        if (!fitsFrame(configuration.getSchemesList())) {
            throw SessionEnd.unsupported(
                    "the codebook tables are too large to send; allow fewer ranks or precoders, or use a UE host that"
                            + " lists the codebooks and FEATURE_NAMED_CODEBOOKS");
        }
    }

    static boolean fitsFrame(List<FeedbackScheme> schemes) {
        return schemes.stream().mapToLong(FeedbackScheme::getSerializedSize).sum() <= Protocol.MAX_TABLE_BYTES;
    }
}
