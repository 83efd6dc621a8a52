package csiloop.report.lte;

import static csiloop.report.TestScheme.bits;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import csiloop.link.Observation;
import csiloop.radio.Band;
import csiloop.report.ModeKind;
import csiloop.report.ReportMode;
import csiloop.report.TestScheme;
import csiloop.report.scheme.ReportReceiver;
import csiloop.report.scheme.SchemeMessages;
import csiloop.report.search.SelectionRule;
import csiloop.settings.InputException;
import csiloop.settings.Numerology;
import csiloop.v1.FeedbackScheme;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Subset restriction in LTE's periodic modes and in {@code nr-wideband}. At 8 ports, an index is 16 i1 + i2. */
class PeriodicRestrictionTest {
    private static TestScheme scheme(int ports, String keys, String entries) {
        List<String> all = new ArrayList<>(List.of(keys.split(" ", -1)));
        all.add("restriction=[" + entries + "]");
        return TestScheme.of(9, ports, 2, all.toArray(String[]::new));
    }

    private static Optional<String> rejection(ReportReceiver receiver, int subframe, String bits) {
        return receiver.receive(subframe, bits(bits)).report().rejection();
    }

    private static List<Integer> numbers(String text) {
        return Stream.of(text.split(" ", -1)).map(Integer::valueOf).toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 | mode=pucch-1-1 ranks=1           | {rank: 1, pmi: 2-3}           | 2 3         | 2 3
            4 | mode=pucch-2-1 ranks=2           | {rank: 2, pmi: "5,9"}         | 5 9         | 5 9
            8 | mode=pucch-1-1 ranks=1           | {rank: 1, i1: 3-4, i2: 1-2}   | 49 50 65 66 | 65 66
            8 | mode=pucch-1-1 ranks=1 submode=2 | {rank: 1, i1: 4-6, i2: 2}     | 66 82 98    | 66 98
            8 | mode=pucch-2-1 ranks=2           | {rank: 2, i1: 3, i2: 1-2}     | 49 50       | 49 50
            8 | mode=pucch-2-1 ranks=2           | {rank: 2, i1: 3, i2: "1,3"}   | 49 51       | 49 51
            4 | mode=nr-wideband ranks=1         | {rank: 1, i11: 5, i2: "1,3"}  | 21 23       | 21 23
            """)
    void theUeUsesJustWhatIsAllowedAndWithinReach(
            int ports, String keys, String entries, String allowed, String reached) {
        TestScheme test = scheme(ports, keys, entries);
        int rank = test.scheme().context().ranks().get(0);
        ReportMode.Reporter reporter = test.reporter();
        ReportReceiver receiver = test.receiver();
        Set<String> used = new HashSet<>();
        for (int subframe = 0; subframe < 600; subframe++) {
            if (test.scheme().mode().due(test.ue(), subframe)) {
                ReportReceiver.Reception reception = receiver.receive(
                        subframe, reporter.report(test.observation(subframe)).pack());
                assertThat(reception.report().rejection()).isEmpty();
                reception.csi().ifPresent(csi -> csi.precoders().forEach(w -> used.add(w.toString())));
            }
        }
        assertThat(used)
                .containsExactlyInAnyOrderElementsOf(numbers(reached).stream()
                        .map(index -> test.codebook().precoder(rank, index).toString())
                        .toList());

        FeedbackScheme message = SchemeMessages.toMessage(test.scheme());
        assertThat(message.getTable(0).getForbiddenList())
                .isEqualTo(IntStream.range(0, test.codebook().size(rank))
                        .filter(index -> !numbers(allowed).contains(index))
                        .boxed()
                        .toList());
        ModeKind.Context context = test.scheme().context();
        assertThat(SchemeMessages.toMessage(
                        SchemeMessages.fromMessage(message, context.grid(), Numerology.LTE, context.cqiTable(), ports)))
                .isEqualTo(message);
    }

    @Test
    void theUePicksTheBestOfWhatIsAllowed() {
        TestScheme test = scheme(4, "mode=pucch-1-1 ranks=1", "{rank: 1, pmi: \"3,6,12\"}");
        ReportMode.Reporter reporter = test.reporter();
        for (int subframe = 0; subframe < 200; subframe += 5) {
            Observation seen = test.observation(subframe);
            List<ZMatrixRMaj> h = IntStream.range(0, 9)
                    .mapToObj(sample -> seen.h().stacked(new Band(sample, sample + 1)))
                    .toList();
            double[] scores = SelectionRule.SUM_RATE.scores(h, test.codebook(), 1, seen.noise());
            assertThat(reporter.report(seen).fields().get("pmi"))
                    .isEqualTo(Stream.of(3, 6, 12)
                            .max(Comparator.comparingDouble(i -> scores[i]))
                            .orElseThrow());
        }
    }

    @Test
    void theBsRejectsAForbiddenPmi() {
        ReportReceiver lte = scheme(4, "mode=pucch-1-1", "{rank: 1, pmi: 6}").receiver();
        assertThat(rejection(lte, 0, "1000 0110")).isEmpty();
        assertThat(rejection(lte, 5, "1000 0111")).hasValue("forbidden precoder");

        ReportReceiver nr =
                scheme(4, "mode=nr-wideband ranks=1", "{rank: 1, i11: 5}").receiver();
        assertThat(rejection(nr, 0, "101 10 1000")).isEmpty();
        assertThat(rejection(nr, 5, "100 10 1000")).hasValue("forbidden precoder");
    }

    @Test
    void theBsJudgesAnI2UnderTheI1ThatItHolds() {
        String entries = "{rank: 1, i1: 2, i2: 0}, {rank: 1, i1: 6, i2: 5}";
        ReportReceiver joint = scheme(8, "mode=pucch-1-1", entries).receiver();
        assertThat(rejection(joint, 0, "1000 0000")).as("i1 starts at 2").isEmpty();
        assertThat(rejection(joint, 5, "1000 0101")).hasValue("forbidden precoder");
        assertThat(rejection(joint, 19, "0010")).as("i1 = 4").hasValue("forbidden precoder");
        assertThat(rejection(joint, 39, "0011")).as("i1 = 6").isEmpty();
        assertThat(rejection(joint, 40, "1000 0101")).isEmpty();
        assertThat(rejection(joint, 45, "1000 0000")).hasValue("forbidden precoder");

        ReportReceiver pair = scheme(8, "mode=pucch-1-1 submode=2", entries).receiver();
        assertThat(rejection(pair, 0, "1000 001 0")).isEmpty();
        assertThat(rejection(pair, 5, "1000 011 0")).hasValue("forbidden precoder");

        ReportReceiver pti = scheme(8, "mode=pucch-2-1", entries).receiver();
        assertThat(rejection(pti, 0, "0101")).hasValue("forbidden precoder");
        assertThat(rejection(pti, 10, "0110")).isEmpty();
        assertThat(rejection(pti, 19, "0 1")).isEmpty();
        assertThat(rejection(pti, 25, "1000 0101 00")).isEmpty();
        assertThat(rejection(pti, 30, "1000 0000 00")).hasValue("forbidden precoder");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mode=pucch-1-1           | {rank: 1, i1: 3} | allows no precoder of rank 1 that this mode can report
            mode=pucch-1-1 submode=2 | {rank: 2, i2: 2} | i2 in [0, 1]
            mode=pucch-1-0           | {rank: 1, i1: 2} | restriction: is unknown, or does not apply
            """)
    void refuses(String keys, String entries, String message) {
        assertThatThrownBy(() -> scheme(8, keys, entries))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
