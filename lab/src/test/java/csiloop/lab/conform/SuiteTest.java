package csiloop.lab.conform;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.conform.rig.Case;
import csiloop.lab.testing.Execution;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Our own nodes pass every case, and every case fails for the fault that it names. */
@Tag("slow")
class SuiteTest {
    /** These can only fail by a time-out. */
    private static final Pattern WAITS =
            Pattern.compile("(ue.hello.refused|..\\.release.*|ue.uplink.lockstep|..\\.frames.merged)");

    /** NR's statistical tests take minutes together, so these stand for them: one of each kind and for each of their faults. */
    private static final Set<String> NR_SAMPLE = Set.of(
            "ue.cqi.nr.awgn.tdd.4rx.test-1",
            "ue.cqi.nr.awgn.fdd.2rx.test-2",
            "ue.cqi.nr.wideband.fdd.2rx.test-1",
            "ue.cqi.nr.subband.fdd.4rx.test-2",
            "ue.pmi.nr.tdd.2rx.test-1",
            "ue.pmi.nr.fdd.2rx.test-6",
            "ue.ri.nr.fdd.4rx.test-2");

    private static final List<Case> TRIED = Suite.all().stream()
            .filter(each -> !each.id().matches("ue\\.(cqi|pmi|ri)\\.nr\\..*") || NR_SAMPLE.contains(each.id()))
            .toList();

    static Stream<Arguments> cases() {
        return TRIED.stream().map(each -> Arguments.of(each.id(), each.fault()));
    }

    @Test
    @Timeout(value = 6, unit = TimeUnit.MINUTES)
    void ourOwnNodesPassEveryCase() {
        Execution run =
                Execution.of("conform", "--only", TRIED.stream().map(Case::id).collect(Collectors.joining(",")));
        assertThat(run.status()).as(run.out()).isZero();
        assertThat(run.out()).contains(TRIED.size() + " passed, 0 failed, 0 not applicable", "no 3GPP certification");
    }

    @ParameterizedTest(name = "{0} with {1}")
    @MethodSource("cases")
    void eachCaseFailsForItsFault(String id, String fault) {
        boolean waits = WAITS.matcher(id).matches();
        Execution run = Execution.of("conform", "--only", id, "--fault", fault, "--timeout", waits ? "1s" : "30s");
        assertThat(run.out()).startsWith("FAIL  " + id + " ").contains(": expected ", ", seen ", "0 passed, 1 failed");
        assertThat(waits || !run.out().contains("seen nothing for"))
                .as(run.out())
                .isTrue();
        assertThat(run.status()).isOne();
    }

    @Test
    void idsAreUniqueAndEveryFaultHasACase() {
        assertThat(Suite.all().stream().map(Case::id))
                .doesNotHaveDuplicates()
                .allMatch(id -> id.matches("(ue|bs)(\\.[a-z0-9-]+)+"));
        assertThat(TRIED.stream().map(Case::id)).containsAll(NR_SAMPLE);
        assertThat(Execution.of("conform", "--fault", "list").succeeded().lines())
                .containsExactlyInAnyOrderElementsOf(
                        TRIED.stream().map(Case::fault).distinct().toList());
    }

    /** With 4 ports and 4 subbands, a report is 1 bit of RI, four PMIs of 4 bits and then the CQIs. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            constant-cqi  | ue.choice.cqi            | subframe 1, field cqi\\[0] \\(bits 17-20\\): expected \\d+, seen 7
            ri-off-by-one | ue.choice.rank           | subframe 1, field ri \\(bit 0\\): expected rank \\d
            random-pmi    | ue.known.subband.lte-4tx | subframe 1, field pmi\\[1] \\(bits 5-8\\): expected \\d+ or one as good
            extra-bit     | ue.bits.length           | subframe 1, field bit_count: expected 33, .* seen 34
            w2-for-unsent-w1 | ue.choice.w2-under-w1 | subframe 6, field i2\\[\\d] \\(bits .*\\) under W1 \\d+: expected
            bs-wrong-delay | bs.reports.delay        | subframe 11, field allocations .* expected \\[], seen \\[0]
            even-subbands-last | ue.nr.bits.subband-pmi | field i2\\[\\d] \\(bit.*\\) under W1 \\d+: expected
            bs-ignored-tdd | bs.nr.arrival           | subframe 17, field allocations .* no usable report: expected \\[], seen \\[0]
            bs-ignored-tdd | bs.nr.uplink-slots      | subframe 19, field allocations .* without a PDSCH: expected 0, seen 1
            bs-whole-special-slot | bs.nr.special-slot | subframe 27, field blocks\\[0].symbols.*: expected 4, seen 12
            """)
    void aFailureNamesSubframeFieldExpectedAndSeen(String fault, String id, String message) {
        assertThat(Execution.of("conform", "--fault", fault, "--only", id).out())
                .containsPattern(message);
    }

    /** A relay alone must not fail a case, or the faults would prove nothing. */
    @ParameterizedTest
    @CsvSource({
        "wrong-crc, 'ue.frames,ue.malformed,ue.release,ue.choice'",
        "bs-no-requests, 'bs.frames,bs.malformed,bs.release,bs.harq'"
    })
    void casesThatAFaultDoesNotTouchStillPass(String fault, String only) {
        Execution run = Execution.of("conform", "--fault", fault, "--only", only);
        assertThat(run.status()).as(run.out()).isZero();
    }
}
