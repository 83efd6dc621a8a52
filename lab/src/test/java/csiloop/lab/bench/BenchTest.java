package csiloop.lab.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.lab.testing.Execution;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BenchTest {
    @Test
    @Tag("slow")
    void measuresRealProcessesAndEndsThem() {
        Set<ProcessHandle> before = ProcessHandle.current().descendants().collect(Collectors.toSet());
        String out = Execution.of("bench", "1x2", "--repeats=1", "--settle=0s", "--measure=500ms")
                        .succeeded()
                + Execution.of("bench", "start-up", "--repeats=1", "--set=duration=50ms")
                        .succeeded();
        double perCpuS = figure(out, "emulated s per CPU s");
        assertThat(perCpuS).isPositive();
        // No run can use more than all cores. The room is for the 10 ms steps of the CPU clock.
        assertThat(figure(out, "emulated s per wall s") / perCpuS)
                .isBetween(0.0, 1.5 * Runtime.getRuntime().availableProcessors());
        assertThat(figure(out, "s to the first subframe"))
                .isPositive()
                .isLessThanOrEqualTo(figure(out, "s to the end"));
        if (Files.exists(Path.of("/proc/self/status"))) {
            assertThat(figure(out, "peak memory, MiB")).as("three JVMs").isBetween(100.0, 2000.0);
        }
        assertThat(ProcessHandle.current().descendants()).isSubsetOf(before);
    }

    @Test
    void refusesBadInputBeforeItMeasuresAnything() {
        Execution.of("bench", "1x10", "4x10").refused("layout.cells");
        Execution.of("bench", "1x10", "quickstrat").refused("quickstrat");
        Execution.of("bench", "live").refused("lockstep");
        Execution.of("bench", "1x10", "--set=layout.cells=7").refused("layout.cells is decided by the case");
        Execution.of("bench", "--repeats=0").refused("--repeats");
        Execution.of("bench", "--measure=soon").refused("--measure");
        Execution.of("bench", "1x2", "--ue-processes=3").refused("--ue-processes");
    }

    @Test
    void givesTheMedianAndTheRange() {
        List<List<Measurement>> repeats = DoubleStream.of(9, 1.23456, 2, 1234)
                .mapToObj(value -> List.of(new Measurement("a", value), new Measurement("b", Double.NaN)))
                .toList();
        assertThat(Measurement.rows(repeats))
                .containsExactly(
                        List.of("  a", "5.5", "(1.23 to 1230)"), List.of("  b", "unknown", "(unknown to unknown)"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 7, 99, 100, 199, 200, 640, 1000, 5000})
    void theCapacityWasSeenToHoldAndIsNearTheLimit(int limit) {
        List<Integer> tried = new ArrayList<>();
        int found = RealTimeCapacity.largest(ues -> tried.add(ues) && ues <= limit);
        assertThat(found).isBetween((int) Math.ceil(Math.min(limit, 1000) / 1.15), limit);
        assertThat(found == 0 || tried.contains(found)).isTrue();
        assertThat(tried).hasSizeLessThan(9).allMatch(ues -> ues >= 1 && ues <= 1000);
    }

    @ParameterizedTest
    @CsvSource({
        "complete, 9, 19, 29, true",
        "complete, 10, 0, 0, false",
        "complete, 0, 20, 0, false",
        "complete, 0, 0, 30, false",
        "degraded, 0, 0, 0, false"
    })
    void realTimeHoldsOnlyIfBothSidesKeepUp(
            String status, int missed, int lateReports, int lateOutcomes, boolean holds) {
        ObjectNode summary =
                JsonNodeFactory.instance.objectNode().put("status", status).put("subframes", 1000);
        summary.putObject("feedback").put("sent", 2000);
        summary.putObject("downlink").put("new_blocks", 2500).put("retransmissions", 500);
        summary.putObject("timing")
                .put("missed_deadlines", missed)
                .put("late_reports", lateReports)
                .put("late_outcomes", lateOutcomes);
        assertThat(RealTimeCapacity.holds(summary)).isEqualTo(holds);
    }

    private static double figure(String out, String label) {
        return Double.parseDouble(Pattern.compile(label + " +(\\S+)")
                .matcher(out)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1));
    }
}
