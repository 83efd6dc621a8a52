package csiloop.lab.conform;

import csiloop.lab.conform.rig.Case;
import csiloop.lab.conform.rig.CaseFailure;
import csiloop.lab.conform.rig.NotApplicable;
import csiloop.lab.conform.rig.TestedNode;
import org.jspecify.annotations.Nullable;

/**
 * Runs cases on one node, one after the other. Of the cases in a row that cannot reach the node, the first fails and the
 * others are skipped. What a node does once it has declared itself fails only that case.
 */
final class Runner {
    /** A node that is not there would otherwise cost a time-out for every case. */
    private static final int ATTEMPTS = 3;

    private static final int MAX_MESSAGE_CHARS = 2000;

    private final TestedNode node;
    private int unreachedInARow;
    private String cause = "";

    Runner(TestedNode node) {
        this.node = node;
    }

    CaseResult run(Case tested) {
        if (unreachedInARow >= ATTEMPTS) {
            return CaseResult.skipped(tested, cause);
        }
        long startNs = System.nanoTime();
        CaseResult.Verdict verdict = CaseResult.Verdict.PASSED;
        String message = "";
        boolean unreached = false;
        node.begin(tested.id());
        try {
            tested.body().accept(node);
        } catch (NotApplicable why) {
            verdict = CaseResult.Verdict.NOT_APPLICABLE;
            message = printable(why.getMessage());
        } catch (CaseFailure failure) {
            verdict = CaseResult.Verdict.FAILED;
            message = printable(failure.getMessage());
            unreached = failure.unreached();
            node.output().lines().forEach(line -> node.note("node: " + printable(line)));
        } finally {
            node.end();
        }
        if (unreached) {
            if (++unreachedInARow > 1) {
                return CaseResult.skipped(tested, message);
            }
            cause = "the node could not be reached in " + ATTEMPTS + " cases in a row, from " + tested.id() + " on";
        } else if (verdict != CaseResult.Verdict.NOT_APPLICABLE) {
            unreachedInARow = 0;
        }
        return new CaseResult(tested, verdict, message, node.notes(), (System.nanoTime() - startNs) / 1e9);
    }

    /** A message may quote the peer, and goes to terminals and into XML, so unsafe characters become blanks. */
    private static String printable(@Nullable String text) {
        return String.valueOf(text)
                .codePoints()
                .limit(MAX_MESSAGE_CHARS)
                .map(point -> Character.isISOControl(point)
                                || !Character.isDefined(point)
                                || Character.getType(point) == Character.SURROGATE
                        ? ' '
                        : point)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }
}
