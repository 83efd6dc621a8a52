package csiloop.lab.conform.statistics;

import csiloop.lab.conform.rig.CaseFailure;
import csiloop.lab.conform.rig.TestedNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;

/** The figures of one run, each held against its limit. A figure that is not a number meets none. */
final class Requirements {
    private final String run;
    private final List<String> figures = new ArrayList<>();
    private final List<CaseFailure> missed = new ArrayList<>();

    Requirements(double snrDb) {
        run = String.format(Locale.ROOT, "at %.1f dB", snrDb);
    }

    /** A test with two SNRs passes at either. The second is 1 dB above the first. */
    static void atEitherSnr(TestedNode node, double lowerDb, BiConsumer<Double, Requirements> test) {
        Requirements first = new Requirements(lowerDb);
        test.accept(lowerDb, first);
        if (first.missed.isEmpty()) {
            first.conclude(node);
            return;
        }
        node.note(first.summary());
        Requirements second = new Requirements(lowerDb + 1);
        test.accept(lowerDb + 1, second);
        second.conclude(node);
    }

    /** A test whose only figure is a ratio of two throughputs. */
    static void ofRatio(TestedNode node, double snrDb, double ratio, double leastRatio) {
        Requirements requirements = new Requirements(snrDb);
        requirements.atLeast("throughput ratio", ratio, leastRatio);
        requirements.conclude(node);
    }

    void atLeast(String name, double value, double limit) {
        hold(name, value, value >= limit, "at least " + limit);
    }

    void atMost(String name, double value, double limit) {
        hold(name, value, value <= limit, "at most " + limit);
    }

    void above(String name, double value, double limit) {
        hold(name, value, value > limit, "above " + limit);
    }

    void below(String name, double value, double limit) {
        hold(name, value, value < limit, "below " + limit);
    }

    void conclude(TestedNode node) {
        node.note(summary());
        if (!missed.isEmpty()) {
            throw missed.get(0);
        }
    }

    private String summary() {
        return run + ": " + String.join("; ", figures);
    }

    private void hold(String name, double value, boolean met, String limit) {
        figures.add(name + " " + CaseFailure.number(value) + " (" + limit + ")");
        if (!met) {
            missed.add(CaseFailure.of("all subframes " + run + ", " + name, limit, CaseFailure.number(value)));
        }
    }
}
