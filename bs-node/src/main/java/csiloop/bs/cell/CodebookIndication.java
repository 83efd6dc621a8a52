package csiloop.bs.cell;

import csiloop.report.Fields;
import csiloop.report.scheme.Correlation;
import csiloop.report.scheme.SchemeHistory;
import csiloop.report.scheme.SchemePlan;
import csiloop.v1.SchemeChange;
import java.util.Optional;

/** Decides when one UE changes its scheme: by the script, or by the correlation that it reports. */
final class CodebookIndication {
    /** So many reports in a row must favour the other scheme, lest a bit error or a passing fade cause a change. */
    private static final int REPORTS_TO_CONVINCE = 4;

    private SchemePlan plan;
    private final SchemeHistory history;
    private int favoured;
    private int reportsInFavour;

    CodebookIndication(SchemePlan plan, SchemeHistory history) {
        this.plan = plan;
        this.history = history;
    }

    SchemePlan plan() {
        return plan;
    }

    /** Takes up a live change of the script. */
    void follow(SchemePlan changed) {
        plan = changed;
    }

    /** Takes a report that the cell accepted. */
    void learn(Fields fields) {
        plan.auto().ifPresent(auto -> {
            int scheme = Correlation.read(fields) >= auto.threshold() ? auto.correlated() : auto.uncorrelated();
            reportsInFavour = scheme == favoured ? reportsInFavour + 1 : 1;
            favoured = scheme;
        });
    }

    /** The change to announce in this subframe, if any. It is already in the history. */
    Optional<SchemeChange> step(int subframe) {
        int from = subframe + SchemePlan.NOTICE_SUBFRAMES;
        Integer scheme = plan.scripted().isEmpty() ? null : plan.scripted().get(from);
        if (reportsInFavour >= REPORTS_TO_CONVINCE
                && favoured != history.latest().position()) {
            scheme = favoured;
        }
        if (scheme == null) {
            return Optional.empty();
        }
        SchemeHistory.Activation activation = plan.activation(scheme, from);
        history.add(activation);
        return Optional.of(announcement(activation));
    }

    static SchemeChange announcement(SchemeHistory.Activation activation) {
        return SchemeChange.newBuilder()
                .setUe(activation.ue().id())
                .setScheme(activation.position())
                .setFirstReportSubframe(activation.ue().firstSubframe())
                .build();
    }
}
