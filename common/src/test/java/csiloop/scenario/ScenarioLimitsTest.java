package csiloop.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import csiloop.settings.IdRanges;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Short texts that would cost far more than their length. */
class ScenarioLimitsTest {
    private static void assertRefused(String yaml, String reason) {
        assertThatThrownBy(() -> Scenario.read(Settings.ofText(yaml, "s").read()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void nestingAndAliasesAreBounded() {
        assertRefused("a: " + "[".repeat(30) + "]".repeat(30), "more than 20 levels");
        assertRefused("a: " + "[".repeat(100_000), "Nesting");
        assertRefused("a: &a [" + "1,".repeat(500) + "]\nb: [" + "*a,".repeat(500) + "]", "200000 values");
        assertRefused("a: &a " + "x".repeat(100_000) + "\nb: [" + "*a,".repeat(100) + "]", "8388608 characters");
    }

    @Test
    void dottedKeysAreBounded() {
        assertRefused(
                IntStream.rangeClosed(0, 1000)
                        .mapToObj(i -> "a.k" + i + ": 1\n")
                        .collect(Collectors.joining()),
                "more than 1000 dotted keys");
        assertThatThrownBy(() -> Settings.empty().with("a.".repeat(50_000) + "a=1"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("more than 20 levels");
    }

    @Test
    void uesAndTheirChangesAreBounded() {
        assertRefused("ue: {per_cell: 4097}", "from 1 to 4096");
        assertRefused("{layout: {cells: 7}, ue: {groups: [{count: 585}, {count: 1}]}}", "more than 585 UEs");
        assertRefused("{ue: {per_cell: 4000}, timeline: [" + "{at: 1, snr: 1},".repeat(251) + "]}", "1000000 changes");
    }

    @Test
    void rangesCostNoMoreThanTheirUnion() {
        assertThat(IdRanges.parse("0-99999,".repeat(100_000) + "7")).hasSize(100_000);
    }
}
