package csiloop.lab.conform.statistics;

import csiloop.lab.conform.rig.Case;
import csiloop.lab.conform.rig.TestedScheme;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** TS 36.101 9.5: how following the rank compares with a fixed one. The two clauses differ in their block sizes. */
public final class RiCases {
    private static final List<String> ALLOWED = List.of("{rank: 1, pmi: 0-1}", "{rank: 2, pmi: 0}");

    private RiCases() {}

    public static List<Case> all() {
        return Stream.of("9.5.1.1", "9.5.2.1")
                .flatMap(clause -> Stream.of(
                        test(clause, 1, "low", 0, 2, 1.0),
                        test(clause, 2, "low", 20, 1, 1.05),
                        test(clause, 3, "high", 20, 1, 0.9)))
                .toList();
    }

    private static Case test(
            String clause, int test, String correlation, double snrDb, int fixedRank, double leastRatio) {
        String keys = TestedScheme.lte("pucch-1-1", 2) + "channel.model=epa5; channel.correlation=" + correlation + ";";
        String free = "feedback.ri_period=5ms; feedback.restriction=" + ALLOWED;
        String fixed = "feedback.ranks=[" + fixedRank + "]; feedback.restriction=[" + ALLOWED.get(fixedRank - 1) + "]";
        String title = "holds its own against rank " + fixedRank + " at " + correlation + " correlation";
        return new Case(
                "ue.ri." + clause + ".test-" + test, "TS 36.101 " + clause, title, "timid-at-free-rank", node -> {
                    McsTable table = McsTable.named(clause.equals("9.5.1.1") ? "MCS.2" : "MCS.3");
                    ToDoubleFunction<String> bits = ranks -> new TestChannel(keys + ranks, TestChannel.Shape.PLAIN)
                            .record(node, snrDb)
                            .followed(table)
                            .bits();
                    Requirements.ofRatio(node, snrDb, bits.applyAsDouble(free) / bits.applyAsDouble(fixed), leastRatio);
                });
    }
}
