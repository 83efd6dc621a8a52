package csiloop.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LteMcsTest {
    @Test
    void modulationsAndSizeIndicesAreThoseOfTheStandard() throws IOException {
        List<String> lines = Files.readAllLines(Path.of("..", "vectors", "lte_mcs_table1.csv"));
        assertThat(lines).hasSize(LteMcs.HIGHEST + 2);
        for (int mcs = 0; mcs <= LteMcs.HIGHEST; mcs++) {
            assertThat(mcs + "," + LteMcs.modulation(mcs).bits() + "," + LteMcs.sizeIndex(mcs))
                    .isEqualTo(lines.get(mcs + 1));
        }
    }

    /** Those at MCS 28 and 100 PRBs are the peak rates of the UE categories. */
    @ParameterizedTest
    @CsvSource({
        "0, 1, 1, 16",
        "0, 50, 1, 1384",
        "28, 6, 1, 4392",
        "28, 50, 1, 36696",
        "28, 100, 1, 75376",
        "28, 50, 2, 75376",
        "28, 100, 2, 149776"
    })
    void knownSizes(int mcs, int prbs, int layers, int bits) {
        assertThat(LteMcs.blockBits(mcs, prbs, layers)).isEqualTo(bits);
    }

    @Test
    void refusesWhatTheTablesLack() {
        assertThatThrownBy(() -> LteMcs.modulation(29)).hasMessage("LTE's MCS is from 0 to 28, not 29");
        assertThatThrownBy(() -> LteMcs.blockBits(3, 0)).hasMessageContaining("PRBs is from 1 to 110, not 0");
        assertThatThrownBy(() -> LteMcs.blockBits(3, 6, 5)).hasMessageContaining("layers");
    }
}
