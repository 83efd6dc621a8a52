package csiloop.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import csiloop.settings.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LteBandwidthTest {
    /** The subbands are those of TS 36.213, table 7.2.1-3. */
    @ParameterizedTest
    @CsvSource({"3, 15, 4, 4, 3", "5, 25, 4, 7, 1", "10, 50, 6, 9, 2", "15, 75, 8, 10, 3", "20, 100, 8, 13, 4"})
    void hasTheStandardsSubbands(int megahertz, int prbs, int size, int subbands, int last) {
        Grid grid = Carrier.readLte(
                        Settings.empty().with("bandwidth=" + megahertz).read(), "a mode")
                .grid();
        assertThat(grid.occupiedHz()).isEqualTo(prbs * 180e3);
        assertThat(LteBandwidth.prbs(grid)).isEqualTo(prbs);
        assertThat(LteBandwidth.subbands(prbs)).isEqualTo(subbands);
        List<Double> widths = new ArrayList<>(Collections.nCopies(subbands - 1, (double) size));
        widths.add((double) last);
        assertThat(grid.subbands().stream().map(band -> (double) band.samples() * prbs / grid.samples()))
                .containsExactlyElementsOf(widths);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bandwidth=7MHz", "subbands=9", "samples_per_subband=3", "occupied=0.9"})
    void refusesAnotherGrid(String key) {
        assertThatThrownBy(() -> Carrier.readLte(Settings.empty().with(key).read(), "pusch-3-1"))
                .hasMessageContaining(key.substring(0, key.indexOf('=')))
                .hasMessageContaining("pusch-3-1");
    }
}
