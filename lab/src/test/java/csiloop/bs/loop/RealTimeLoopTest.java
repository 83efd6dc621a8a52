package csiloop.bs.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.bs.host.FakeRun;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.ServedBs;
import csiloop.ue.host.FakeUeHost;
import csiloop.v1.Allocation;
import csiloop.v1.ChannelSource;
import csiloop.v1.Downlink;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On a fake clock, so every count is exact. A report is due 4 ms after its subframe, and an outcome 8 ms. */
class RealTimeLoopTest {
    private static final String SCENARIO =
            ServedBs.SMALL + "warmup=0ms duration=100ms feedback.period=10ms feedback.delay=4ms ";
    private static final String REAL_TIME = SCENARIO + "clock=realtime rehearsal=0s max_missed=5% ";

    private final FakeRun bs = new FakeRun();

    @TempDir
    Path temp;

    private static Duration micros(long us) {
        return Duration.ofNanos(1000 * us);
    }

    @ParameterizedTest
    @CsvSource({"tcp,LOCAL", "udp,LOCAL", "tcp,STREAMED"})
    void withNothingLateItGivesTheDigestOfLockstep(String transport, String source) {
        String more = "layout.drops=2 feedback.bit_error_rate=2% ";
        for (FakeUeHost host : List.of(new FakeUeHost(bs.network, 2, 3), new FakeUeHost(bs.network, 0, 1))) {
            host.hello.setChannelSource(ChannelSource.valueOf("CHANNEL_SOURCE_" + source));
            host.latency = answer -> micros(3900);
            host.attach();
        }
        Results run = bs.run(temp, REAL_TIME + more + "rehearsal=10ms transport=" + transport);
        assertThat(run.status()).isEqualTo("complete");
        assertThat(run.count("/timing/tick_lateness_us/count")).isEqualTo(200);
        assertThat(run.count("/timing/report_latency_us/count")).isEqualTo(80).isEqualTo(run.count("/feedback/sent"));
        assertThat(List.of("missed_deadlines", "late_reports", "late_outcomes"))
                .allMatch(kind -> run.count("/timing/" + kind) == 0);
        assertThat(run.digest())
                .isEqualTo(FakeRun.undisturbed(temp, SCENARIO + more).digest());
    }

    @ParameterizedTest
    @CsvSource({"3900,0,4", "4100,1,5", "6100,1,7"})
    void aLateReportIsCountedAndUsedWhenItComes(long latencyUs, long late, double firstAgeMs) {
        AtomicInteger reports = new AtomicInteger();
        bs.attach().latency = answer ->
                answer.getReportsCount() > 0 && reports.incrementAndGet() == 3 ? micros(latencyUs) : FakeUeHost.QUICK;
        Results run = bs.run(temp, REAL_TIME + "ue.per_cell=1");
        assertThat(run.count("/timing/late_reports")).isEqualTo(late);
        assertThat(run.count("/timing/late_outcomes")).isZero();
        assertThat(run.number("/timing/report_latency_us/max")).isCloseTo((double) latencyUs, within(0.01 * latencyUs));
        // The report before it stays in use until it comes.
        assertThat(run.number("/feedback/age_ms/max")).isEqualTo(10 + firstAgeMs - 1);
    }

    @ParameterizedTest
    @CsvSource({"7900,false", "8100,true"})
    void aLateOutcomeIsCounted(long latencyUs, boolean late) {
        FakeUeHost host = bs.attach();
        host.latency = answer -> answer.getSubframe() == 50 ? micros(latencyUs) : FakeUeHost.QUICK;
        Results run = bs.run(temp, REAL_TIME);
        int blocks = host.downlinks().get(50).getAllocationsList().stream()
                .mapToInt(Allocation::getBlocksCount)
                .sum();
        assertThat(blocks).isPositive();
        assertThat(run.count("/timing/late_outcomes")).isEqualTo(late ? blocks : 0);
    }

    @Test
    void aRunWhoseReportsAndOutcomesAreLateIsDegraded() {
        bs.attach().latency = answer -> Duration.ofMillis(20);
        Results run = bs.run(temp, REAL_TIME);
        assertThat(run.status()).isEqualTo("degraded");
        assertThat(run.summary().path("reason").asText())
                .contains("of the reports were late", "100.0% of the blocks' outcomes were too late")
                .doesNotContain("deadlines");
        assertThat(run.number("/timing/late_report_share")).isGreaterThan(0.9);
        assertThat(run.throughputBps()).as("late successes count").isPositive();
    }

    @ParameterizedTest
    @CsvSource({"3900,false", "4100,true"})
    void lateCodewordsAreCounted(long latencyUs, boolean late) {
        bs.attach().latency = answer -> answer.getSubframe() < 50 ? micros(latencyUs) : FakeUeHost.QUICK;
        Results run = bs.run(temp, REAL_TIME + "feedback.mode=none feedback.codebook=none uplink.bits=4");
        assertThat(run.count("/feedback/sent")).isZero();
        assertThat(run.count("/timing/late_reports")).isEqualTo(late ? run.count("/uplink/codewords/sent") / 2 : 0);
        assertThat(run.count("/uplink/codewords/sent")).isPositive();
    }

    /** The BS wakes at 59.5 ms. Subframes 50 to 58 should have left by then, and 59 has until 60 ms. */
    @Test
    void aStallOfTheBsMissesDeadlinesAndSkipsNothing() {
        FakeUeHost host = bs.attach();
        host.at(49, () -> bs.network.freeze(micros(10_500)));
        Results run = bs.run(temp, REAL_TIME);
        assertThat(host.downlinks().stream().map(Downlink::getSubframe))
                .containsExactlyElementsOf(IntStream.range(0, 100).boxed().toList());
        assertThat(run.count("/timing/missed_deadlines")).isEqualTo(9);
        assertThat(run.number("/timing/tick_lateness_us/max")).isCloseTo(9500, within(95.0));
        assertThat(run.status()).isEqualTo("degraded");
        assertThat(run.summary().path("reason").asText()).contains("9.0% of the deadlines were missed");
    }

    @Test
    void theTimeScaleStretchesTheTicks() {
        FakeUeHost host = bs.attach();
        Duration[] sent = new Duration[2];
        host.at(10, () -> sent[0] = bs.network.elapsed());
        host.at(60, () -> sent[1] = bs.network.elapsed());
        bs.run(temp, REAL_TIME + "time_scale=0.25");
        assertThat(sent[1].minus(sent[0])).isCloseTo(Duration.ofMillis(200), micros(5));
    }

    @Test
    void aLostHostHoldsNobodyUp() {
        FakeUeHost healthy = bs.attach(0, 1);
        FakeUeHost doomed = bs.attach(2, 3);
        doomed.at(30, doomed::crash);
        Results run = bs.run(temp, REAL_TIME);
        assertThat(healthy.downlinks()).hasSize(100);
        assertThat(run.count("/timing/missed_deadlines")).isZero();
        assertThat(run.status()).isEqualTo("degraded");
        assertThat(run.summary().path("reason").asText()).contains("UEs 2-3", "owes subframe 30", "connection-lost");
    }

    @Test
    void eachDatagramCountsOnce() {
        AtomicInteger sent = new AtomicInteger();
        bs.attach().datagramCopies = datagram -> switch (sent.getAndIncrement() % 10) {
            case 3 -> List.of();
            case 5, 6 -> List.of(micros(50), micros(900));
            default -> List.of(micros(900));
        };
        Results run = bs.run(temp, REAL_TIME + "transport=udp");
        assertThat(run.count("/feedback/sent")).isEqualTo(40);
        assertThat(run.count("/feedback/lost")).isEqualTo(4).isEqualTo(run.count("/timing/hosts/0/lost_reports"));
        assertThat(run.count("/timing/hosts/0/duplicate_datagrams")).isEqualTo(8);
    }

    @Test
    void noDatagramOfTheRehearsalCountsInTheRun() {
        bs.attach().datagramCopies = datagram -> List.of(micros(3900));
        Results run = bs.run(temp, REAL_TIME + "transport=udp rehearsal=1ms");
        assertThat(run.count("/timing/hosts/0/duplicate_datagrams")).isZero();
        assertThat(run.count("/timing/report_latency_us/count")).isEqualTo(40);
        assertThat(run.number("/timing/report_latency_us/max")).isCloseTo(3900, within(39.0));
    }
}
