package csiloop.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import csiloop.settings.Section;
import csiloop.settings.Settings;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AntennaArrayTest {
    private static AntennaArray read(String yaml, int antennas) {
        Section bs = Settings.ofText(yaml, "lab.yaml").read();
        AntennaArray array = AntennaArray.read(bs, antennas, AntennaArray.Shape.UCA);
        bs.finish();
        return array;
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 8, 64})
    void neighboursOnTheDefaultCircleAreHalfAWavelengthApart(int antennas) {
        List<AntennaArray.Element> elements = read("", antennas).elements();
        assertThat(elements).hasSize(antennas);
        for (int i = 0; i < antennas; i++) {
            AntennaArray.Element a = elements.get(i);
            AntennaArray.Element b = elements.get((i + 1) % antennas);
            assertThat(StrictMath.hypot(a.x() - b.x(), a.y() - b.y())).isCloseTo(0.5, within(1e-12));
        }
    }

    @Test
    void theElementNearerToTheSourceLeads() {
        AntennaArray line = read("{array: ula, spacing: 2}", 4);
        assertThat(line.phaseTurns(3, 0)).isZero();
        assertThat(line.phaseTurns(3, Math.PI / 6)).isCloseTo(3, within(1e-12));
        assertThat(read("radius: 2", 4).phaseTurns(1, Math.PI / 2)).isCloseTo(2, within(1e-12));
    }

    @Test
    void crossPolarPairsShareAPlace() {
        double slant = Math.PI / 4;
        assertThat(read("array: cross-polar", 4).elements())
                .containsExactly(
                        new AntennaArray.Element(0, 0, slant),
                        new AntennaArray.Element(0, 0.5, slant),
                        new AntennaArray.Element(0, 0, -slant),
                        new AntennaArray.Element(0, 0.5, -slant));
    }

    @Test
    void refusesOddPairsAndTheKeysOfOtherShapes() {
        assertThatThrownBy(() -> read("array: cross-polar", 3)).hasMessageContaining("even number of antennas");
        assertThatThrownBy(() -> read("{array: ula, radius: 1}", 4)).hasMessageContaining("radius: is unknown");
        assertThatThrownBy(() -> read("spacing: 1", 4)).hasMessageContaining("spacing: is unknown");
    }
}
