package csiloop.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import csiloop.settings.InputException;
import csiloop.settings.Settings;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScenarioTest {
    private static Scenario read(String... keys) {
        return Scenario.read(Settings.empty().with(List.of(keys)).read());
    }

    private static int[] uplinksWithReports(Scenario scenario, int ue) {
        UeFeedback feedback = scenario.feedback().get(ue);
        return IntStream.range(0, scenario.subframesPerDrop())
                .filter(subframe -> feedback.measuredIn(subframe) < scenario.subframesPerDrop()
                        && feedback.plan().start().due(feedback.measuredIn(subframe)))
                .toArray();
    }

    @Test
    void uesTakeTurnsWithinThePeriod() {
        Scenario scenario = read("warmup=2ms", "duration=9ms");
        assertThat(uplinksWithReports(scenario, 0)).containsExactly(1, 6);
        assertThat(uplinksWithReports(scenario, 9)).containsExactly(5, 10);
    }

    @Test
    void withNoDelayReportsLeaveASubframeEarlyAndNeverPassTheEnd() {
        assertThat(uplinksWithReports(read("warmup=2ms", "duration=9ms", "feedback.delay=0"), 0))
                .containsExactly(0, 5);
    }

    @Test
    void everyBundledScenarioReadsAndDescribesItself() {
        assertThat(BundledScenarios.names())
                .contains("quickstart")
                .doesNotHaveDuplicates()
                .allSatisfy(name -> {
                    assertThat(Scenario.read(BundledScenarios.load(name).read()).feedback())
                            .isNotEmpty();
                    assertThat(BundledScenarios.text(name)).startsWith("# " + BundledScenarios.description(name));
                });
        assertThatThrownBy(() -> BundledScenarios.load("quickstrat"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("quickstart");
    }
}
