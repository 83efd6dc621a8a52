package csiloop.report.scheme;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.report.PackedReport;
import csiloop.report.ReportMode;
import csiloop.report.TestScheme;
import csiloop.report.scheme.ReportReceiver.Reception;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ReportReceiverTest {
    private static PackedReport report(TestScheme test, int subframe) {
        return test.reporter().report(test.observation(subframe)).pack();
    }

    @Test
    void aReportThatStandsByItselfIsReadOnceUnlessItWasOvertaken() {
        TestScheme test = TestScheme.of(4, 8, 2, "period=5ms");
        ReportReceiver asSent = test.receiver();
        ReportReceiver cell = test.receiver();
        Reception older = asSent.receive(0, report(test, 0));
        Reception newer = asSent.receive(5, report(test, 5));

        assertThat(cell.receive(5, report(test, 5), Optional.of(newer))).isSameAs(newer);
        Reception late = cell.receive(0, report(test, 0), Optional.of(older));
        assertThat(late.overtaken()).isTrue();
        assertThat(late.csi()).isEmpty();
    }

    @Test
    void aReportThatBuildsOnALostOneTellsTheCellNothing() {
        TestScheme test = TestScheme.of(4, 8, 2, "period=5ms", "ri_period=10ms");
        ReportMode.Reporter reporter = test.reporter();
        ReportReceiver asSent = test.receiver();
        asSent.receive(0, reporter.report(test.observation(0)).pack());
        PackedReport second = reporter.report(test.observation(5)).pack();
        Reception sent = asSent.receive(5, second);

        assertThat(sent.csi()).isPresent();
        assertThat(test.receiver().receive(5, second, Optional.of(sent)).csi()).isEmpty();
    }
}
