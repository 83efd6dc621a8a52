package csiloop.lab.conform;

import csiloop.lab.conform.rig.Case;
import java.util.List;
import java.util.stream.Stream;

/**
 * How one case ended.
 *
 * @param message why it failed, does not apply or was not run
 * @param notes what was measured, or what the node last wrote
 */
record CaseResult(Case tested, Verdict verdict, String message, List<String> notes, double seconds) {
    enum Verdict {
        PASSED("pass"),
        FAILED("FAIL"),
        NOT_APPLICABLE("n/a "),
        SKIPPED("skip");

        final String label;

        Verdict(String label) {
            this.label = label;
        }
    }

    /** Its message starts with "not run", which tells it from a case that does not apply in the JUnit XML. */
    static CaseResult skipped(Case tested, String why) {
        return new CaseResult(tested, Verdict.SKIPPED, "not run: " + why, List.of(), 0);
    }

    /** Turns "not applicable" into a failure, for a case that was required. */
    CaseResult unmet() {
        return new CaseResult(tested, Verdict.FAILED, "needed, but not applicable: " + message, notes, seconds);
    }

    List<String> lines() {
        Stream<String> details = switch (verdict) {
            case PASSED -> notes.stream();
            case FAILED -> Stream.concat(Stream.of(message, "see " + tested.clause()), notes.stream());
            case NOT_APPLICABLE -> Stream.of("not applicable: " + message);
            case SKIPPED -> Stream.of(message);
        };
        return Stream.concat(
                        Stream.of(verdict.label + "  " + tested.id() + "  " + tested.title()),
                        details.map(line -> "      " + line))
                .toList();
    }

    static long count(List<CaseResult> results, Verdict verdict) {
        return results.stream().filter(result -> result.verdict == verdict).count();
    }
}
