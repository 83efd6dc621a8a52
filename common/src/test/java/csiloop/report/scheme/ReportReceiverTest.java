package csiloop.report.scheme;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.coding.Bits;
import csiloop.link.Observation;
import csiloop.report.Csi;
import csiloop.report.PackedReport;
import csiloop.report.ReportMode;
import csiloop.report.TestScheme;
import csiloop.report.basic.ExternalMode;
import csiloop.report.scheme.ReportReceiver.Reception;
import java.util.List;
import java.util.Optional;
import org.ejml.dense.row.CommonOps_ZDRM;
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

    @Test
    void anExternalDecoderKeepsTheCellsStateApartFromThatOfTheRecord() {
        TestScheme test = TestScheme.of(1, 1, 1, "mode=external", "pmi_bits=1", "cqi_bits=0");
        ((ExternalMode) test.scheme().mode()).attach(new CountingCodec());
        ReportReceiver asSent = test.receiver();
        ReportReceiver cell = test.receiver();
        PackedReport report = TestScheme.bits("1");
        asSent.receive(0, report);
        Reception sent = asSent.receive(5, report);
        // The first report was lost on its way to the cell.
        Reception arrived = cell.receive(5, report, Optional.of(sent));

        assertThat(sent.csi().orElseThrow().cqi()).containsExactly(2);
        assertThat(arrived.csi().orElseThrow().cqi()).containsExactly(1);
    }

    /** Its CQI is the number of reports that the stream has read. */
    private static final class CountingCodec implements ExternalMode.Codec {
        private final int[] reports = new int[2];
        private int streams;

        @Override
        public int newStream() {
            return streams++;
        }

        @Override
        public Bits encode(int stream, int ue, Observation observation) {
            return Bits.parse("1");
        }

        @Override
        public Csi decode(int stream, int ue, int subframe, Bits bits) {
            return new Csi(1, List.of(CommonOps_ZDRM.identity(1)), new int[] {++reports[stream]}, subframe);
        }
    }
}
