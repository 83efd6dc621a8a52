package csiloop.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import csiloop.settings.InputException;
import csiloop.settings.Settings;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CarrierTest {
    private static Carrier read(String yaml) {
        return Carrier.read(Settings.ofText(yaml, "lab.yaml").read());
    }

    @Test
    void tenMegahertzHoldFiftyResourceBlocks() {
        Carrier carrier = read("overhead: 25%");
        assertThat(carrier.dataElementsPerSample() * carrier.grid().samples())
                .isCloseTo(0.75 * 50 * 12 * 14, within(1e-6));
    }

    @Test
    void dopplerIsTheSpeedInWavelengths() {
        assertThat(read("frequency: 2997.92458MHz").dopplerHz(30)).isCloseTo(300, within(1e-9));
    }

    @Test
    void refusesTooManySamples() {
        assertThatThrownBy(() -> read("{subbands: 1024, samples_per_subband: 5}"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("at most 4096");
    }

    @Test
    void samplesLieInTheMiddleOfEqualShares() {
        Grid grid = Grid.of(8e6, List.of(3, 1));
        assertThat(IntStream.range(0, grid.samples()).mapToDouble(grid::offsetHz))
                .containsExactly(-3e6, -1e6, 1e6, 3e6);
    }

    @Test
    void theLastGroupOfSubbandsMayBeShort() {
        Grid grid = Grid.uniform(9e6, 5, 3);
        assertThat(grid.groups(2)).containsExactly(new Band(0, 6), new Band(6, 12), new Band(12, 15));
        assertThat(grid.groups(9)).containsExactly(new Band(0, 15));
        assertThatThrownBy(() -> new Band(3, 3)).isInstanceOf(IllegalArgumentException.class);
    }
}
