package csiloop.lab.conform.ue;

import csiloop.lab.conform.rig.Case;
import csiloop.lab.conform.rig.CaseFailure;
import csiloop.lab.conform.rig.CaseTable;
import csiloop.lab.conform.rig.ScriptedChannel;
import csiloop.lab.conform.rig.TestedNode;
import csiloop.lab.conform.rig.TestedScheme;
import csiloop.lab.conform.rig.Trial;
import csiloop.link.CqiTable;
import csiloop.v1.Downlink;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** When a UE reports, in which bits, and whether its choices are the best. */
public final class UeReportCases {
    private static final String CHOICE = "Feedback: How the UE chooses";

    private UeReportCases() {}

    public static List<Case> all() {
        return Stream.concat(
                        CaseTable.load("conformance-ue-reports", UeReportCases::procedure),
                        TestedScheme.ALL.stream().map(UeReportCases::knownAnswer))
                .toList();
    }

    private static BiConsumer<TestedNode, String> procedure(String name) {
        return switch (name) {
            case "judge" -> (node, keys) -> judge(node, Trial.of(keys));
            case "requests" -> (node, keys) -> requests(node, Trial.of(keys));
            case "wide-thresholds" -> (node, keys) -> judge(node, withThresholds(keys, 0, 1.5));
            case "narrow-thresholds" -> (node, keys) -> judge(node, withThresholds(keys, 10, 0.5));
            case "beams" -> (node, keys) -> CombiningJudge.run(node, Trial.of(keys));
            case "codewords" -> (node, keys) -> UplinkJudge.run(node, Trial.of(keys), false);
            case "grants" -> (node, keys) -> UplinkJudge.run(node, Trial.of(keys), true);
            default -> throw new IllegalArgumentException("no procedure is called " + name);
        };
    }

    private static Case knownAnswer(TestedScheme scheme) {
        String fault = scheme.hasPmi()
                ? "random-pmi"
                : scheme.name().endsWith("ideal") ? "conjugated-channel" : "constant-cqi";
        return new Case(
                "ue.known." + scheme.name(),
                scheme.clause(),
                "gives the best reports on a scripted channel",
                fault,
                node -> judge(node, Trial.of(scheme.keys())));
    }

    private static Trial withThresholds(String keys, double firstDb, double stepDb) {
        List<Double> thresholdsDb = IntStream.range(0, CqiTable.LEVELS)
                .mapToObj(level -> firstDb + stepDb * level)
                .toList();
        return Trial.of(keys)
                .told(told -> told.clearCqiCurves().clearCqiThresholdsDb().addAllCqiThresholdsDb(thresholdsDb));
    }

    private static void judge(TestedNode node, Trial trial) {
        List<DecodedReport> reports = SessionWithUe.run(node, trial, ScriptedChannel::observe);
        try {
            Judge.all(trial, reports);
        } catch (CaseFailure failure) {
            node.note(
                    "all reports were on time and valid, so a field is misplaced, or a choice is wrong: see " + CHOICE);
            throw failure;
        }
    }

    /** The requests keep to no period. */
    private static void requests(TestedNode node, Trial trial) {
        Set<Integer> asked = Set.of(3, 4, 11, 12, 13, 29, 37);
        List<Downlink> downlinks = Downlinks.scripted(trial).stream()
                .map(downlink -> asked.contains(downlink.getSubframe())
                        ? downlink
                        : downlink.toBuilder()
                                .clearCsiRequests()
                                .clearObservations()
                                .build())
                .toList();
        Judge.all(trial, SessionWithUe.accept(node, trial).run(downlinks));
    }
}
