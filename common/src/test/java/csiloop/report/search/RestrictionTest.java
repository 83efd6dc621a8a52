package csiloop.report.search;

import static csiloop.report.TestScheme.bits;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import csiloop.link.Observation;
import csiloop.radio.Band;
import csiloop.report.Fields;
import csiloop.report.Report;
import csiloop.report.ReportMode;
import csiloop.report.TestScheme;
import csiloop.report.scheme.ReportReceiver;
import csiloop.report.scheme.Scheme;
import csiloop.report.scheme.SchemeMessages;
import csiloop.settings.InputException;
import csiloop.settings.Numerology;
import csiloop.v1.FeedbackScheme;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RestrictionTest {
    /** Two blocks that share no i1 or i2. An index is 16 i1 + i2. */
    private static final String BLOCKS = "restriction=[{rank: 1, i1: 2-3, i2: 0-1}, {rank: 1, i1: 9, i2: \"5,7\"}]";

    private static final List<Integer> ALLOWED = List.of(32, 33, 48, 49, 149, 151);

    private static TestScheme blocks(String key) {
        return TestScheme.of(1, 8, 2, "codebook=lte-8tx", BLOCKS, key);
    }

    @Test
    void theUePicksTheBestOfWhatIsAllowed() {
        TestScheme test = blocks("max_rank=1");
        ReportMode.Reporter reporter = test.reporter();
        for (int subframe = 0; subframe < 300; subframe += 5) {
            Observation seen = test.observation(subframe);
            List<ZMatrixRMaj> h = List.of(seen.h().stacked(new Band(0, 1)));
            double[] scores = SelectionRule.SUM_RATE.scores(h, test.codebook(), 1, seen.noise());
            Fields fields = reporter.report(seen).fields();
            assertThat(16 * fields.get("i1") + fields.get("i2"))
                    .isEqualTo(ALLOWED.stream()
                            .max(Comparator.comparingDouble(i -> scores[i]))
                            .orElseThrow());
        }
    }

    @Test
    void aUeThatStartsBetweenTwoW1ReportsAssumesTheFirstAllowedOne() {
        TestScheme test = blocks("w1_period=20");
        Report report = test.reporter().report(test.observation(5));
        assertThat(report.fields().get("i2")).isIn(0, 1);
        assertThat(test.receiver().receive(5, report.pack()).report().rejection())
                .isEmpty();
    }

    @Test
    void theBsRejectsAForbiddenPrecoderAlsoUnderAHeldW1() {
        ReportReceiver receiver = blocks("w1_period=20").receiver();
        assertThat(receiver.receive(0, bits("0 1001 0101 1000")).csi()).isPresent();
        assertThat(receiver.receive(5, bits("0111 1000")).csi()).isPresent();
        assertThat(receiver.receive(10, bits("0001 1000")).report().rejection()).hasValue("forbidden precoder");
        assertThat(receiver.receive(20, bits("0 0010 0101 1000")).report().rejection())
                .hasValue("forbidden precoder");
        assertThat(receiver.receive(40, bits("1 0010 0101 1000")).csi())
                .as("rank 2 has no entry")
                .isPresent();
    }

    @Test
    void aForeignUeIsToldEachForbiddenIndex() {
        FeedbackScheme message = SchemeMessages.toMessage(blocks("max_rank=2").scheme());
        assertThat(message.getTable(0).getForbiddenList())
                .isEqualTo(IntStream.range(0, 256)
                        .filter(i -> !ALLOWED.contains(i))
                        .boxed()
                        .toList());
        assertThat(message.getTable(1).getForbiddenList()).isEmpty();
    }

    @Test
    void ourUeRefusesATableThatContradictsTheParameters() {
        Scheme scheme = blocks("max_rank=2").scheme();
        FeedbackScheme.Builder forbidding = SchemeMessages.toMessage(scheme).toBuilder();
        forbidding.getTableBuilder(1).addForbidden(3);
        FeedbackScheme.Builder labelling = SchemeMessages.toMessage(scheme).toBuilder();
        labelling.getTableBuilder(0).getFieldsBuilder(0).addLabels(1);
        for (FeedbackScheme.Builder message : List.of(forbidding, labelling)) {
            assertThatThrownBy(() -> SchemeMessages.fromMessage(
                            message.build(),
                            scheme.context().grid(),
                            Numerology.LTE,
                            scheme.context().cqiTable(),
                            8))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("differ from those of the mode parameters");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lte-4tx | {pmi: 1}           | restriction[0].rank: is missing; name one of the ranks [1, 2]
            lte-4tx | {rank: 3, pmi: 1}  | 3 is never reported: max_rank or ranks allows only [1, 2]
            lte-4tx | {rank: 1, pmi: 16} | restriction[0].pmi: must lie within 0-15
            lte-4tx | {rank: 1, pmi: []} | restriction[0].pmi:
            lte-4tx | {rank: 1, i1: 0}   | restriction[0].i1: is unknown
            ideal   | {rank: 1}          | restriction: is unknown, or does not apply
            """)
    void refuses(String codebook, String entry, String message) {
        assertThatThrownBy(() -> TestScheme.of(1, 4, 2, "codebook=" + codebook, "restriction=[" + entry + "]"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
