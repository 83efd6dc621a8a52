package csiloop.bs.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import csiloop.v1.CsiReport;
import csiloop.v1.RelayNote;
import csiloop.v1.Uplink;
import csiloop.wire.SessionEnd;
import org.junit.jupiter.api.Test;

class RelayCheckTest {
    private static final CsiReport SENT = CsiReport.newBuilder()
            .setMeasuredSubframe(5)
            .setBits(ByteString.copyFrom(new byte[] {0x50}))
            .setBitCount(4)
            .build();

    /** One that has been told that the report comes in subframe 8. */
    private static RelayCheck told() throws SessionEnd {
        RelayCheck check = new RelayCheck(true);
        Uplink noted = Uplink.newBuilder()
                .setSubframe(5)
                .addRelayNotes(RelayNote.newBuilder().setSent(SENT).setLateSubframes(3))
                .build();
        assertThat(check.asSent(noted).getReportsList()).containsExactly(SENT);
        return check;
    }

    private static Uplink carrying(int subframe, CsiReport report) {
        return Uplink.newBuilder().setSubframe(subframe).addReports(report).build();
    }

    @Test
    void aLateReportIsExcusedOnce() throws SessionEnd {
        RelayCheck check = told();
        assertThat(check.asSent(carrying(8, SENT)).getReportsList()).isEmpty();
        assertThat(check.asSent(carrying(9, SENT)).getReportsList()).containsExactly(SENT);
    }

    @Test
    void itMustHaveTheTimeAndLengthOfItsNote() {
        assertThatThrownBy(() -> told().asSent(carrying(7, SENT))).hasMessageContaining("the relay's note");
        assertThatThrownBy(() -> told().asSent(
                                carrying(8, SENT.toBuilder().setBitCount(5).build())))
                .hasMessageContaining("the relay's note");
    }
}
