package csiloop.codebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import csiloop.math.Matrices;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The DFT, LTE and NR codebooks against the tables of their sources. */
class StandardCodebooksTest {
    private static Codebook named(String name, int ports, String... keys) {
        return (Codebook)
                Codebooks.named(name, OptionalInt.of(ports), Settings.empty().with(List.of(keys)));
    }

    private static List<int[]> table(String file) throws IOException {
        return Files.readAllLines(Path.of("..", "vectors", file + ".csv")).stream()
                .skip(1)
                .map(line -> Arrays.stream(line.split(",", -1))
                        .mapToInt(Integer::parseInt)
                        .toArray())
                .toList();
    }

    private static int size(Codebook codebook) {
        return codebook.ranks().stream().mapToInt(codebook::size).sum();
    }

    /** The precoder must be these columns of a unitary matrix: 13 stands for the first and the third. */
    private static void assertColumns(ZMatrixRMaj w, ZMatrixRMaj unitary, int columns) {
        String digits = String.valueOf(columns);
        ZMatrixRMaj pick = new ZMatrixRMaj(unitary.numCols, digits.length());
        for (int layer = 0; layer < digits.length(); layer++) {
            pick.setReal(digits.charAt(layer) - '1', layer, 1 / Math.sqrt(digits.length()));
        }
        assertThat(w.data).containsExactly(Matrices.times(unitary, pick).data, within(1e-12));
    }

    /** The DFT matrix with row a turned by a times the shift. */
    private static ZMatrixRMaj shiftedDft(int ports, double shiftTurns) {
        return Matrices.ofPhases(ports, ports, 1 / Math.sqrt(ports), (a, c) -> (double) a * c / ports + a * shiftTurns);
    }

    @ParameterizedTest
    @CsvSource({"dft-2tx-3bit, 2, 8", "dft-4tx-4bit, 4, 16", "dft-4tx-5bit, 4, 32"})
    void theDftRuleGivesThePapersIndexTables(String name, int ports, double beams) throws IOException {
        Codebook codebook = named(name, ports);
        assertThat(table(name))
                .hasSize(size(codebook))
                .allSatisfy(row ->
                        assertColumns(codebook.precoder(row[0], row[1]), shiftedDft(ports, row[2] / beams), row[3]));
    }

    @ParameterizedTest
    @CsvSource({
        "4, 6, 2, 47, 14, 34", "4, 6, 2, 48, 1, 12", "4, 6, 2, 63, 5, 23", "4, 6, 3, 63, 15, 234",
        "4, 2, 2, 3, 0, 23", "8, 6, 2, 28, 2, 12", "8, 7, 4, 69, 0, 5678", "8, 6, 8, 7, 7, 12345678"
    })
    void otherDftSizesFollowTheRule(int ports, int bits, int rank, int pmi, double matrix, int columns) {
        Codebook codebook = named("dft-" + ports + "tx-" + bits + "bit", ports);
        assertColumns(codebook.precoder(rank, pmi), shiftedDft(ports, matrix / (1 << bits)), columns);
    }

    @Test
    void everyRowOfTheLteTableForFourPorts() throws IOException {
        Codebook codebook = named("lte-4tx", 4);
        assertThat(table("lte_codebook_4tx")).hasSize(size(codebook) / 4).allSatisfy(row -> {
            ZMatrixRMaj u = Matrices.ofPhases(4, 1, 1, (port, unused) -> row[1 + port] / 8.0);
            ZMatrixRMaj reflection = CommonOps_ZDRM.identity(4);
            CommonOps_ZDRM.multAdd(Matrices.scaled(u, -0.5), Matrices.adjoint(u), reflection);
            for (int rank = 1; rank <= 4; rank++) {
                assertColumns(codebook.precoder(rank, row[0]), reflection, row[4 + rank]);
            }
        });
    }

    @Test
    void everyRowOfTheNrOffsetTables() throws IOException {
        List<int[]> rows = table("nr_type1_i13");
        for (NrPanel panel : NrPanel.ALL) {
            for (int rank : panel.ports() < 16 ? List.of(2, 3, 4) : List.of(2)) {
                assertThat(panel.offsets(rank))
                        .as("%s, rank %d", panel, rank)
                        .isEqualTo(rows.stream()
                                .filter(row -> panel.equals(new NrPanel(row[0], row[1])) && row[2] == rank)
                                .map(row -> new NrPanel.Beam(row[4], row[5]))
                                .toList());
            }
        }
    }

    @Test
    void allNrPanelsAndModesHaveOrthogonalLayers() {
        int precoders = 0;
        for (NrPanel panel : NrPanel.ALL) {
            for (int mode = 1; mode <= 2; mode++) {
                Codebook codebook = named("nr-type1", panel.ports(), "n1=" + panel.n1(), "codebook_mode=" + mode);
                codebook.ranks().forEach(rank -> EveryCodebookTest.checkRank(codebook, rank));
                precoders += size(codebook);
            }
        }
        // The number of index combinations in MathWorks' implementation: up to rank 4, and above it for each mode.
        assertThat(precoders).isEqualTo(59_744 + 2 * 9_568);
    }

    @ParameterizedTest
    @CsvSource({"codebook_mode=1, 32 1 1 4", "n2=2, 16 8 1 4", "n1=4, 16 8 1 4", "codebook_mode=2, 16 1 1 16"})
    void theNrPanelIsOneRowUnlessAKeySaysOtherwise(String key, String values) {
        assertThat(named("nr-type1", 16, key).fields(1))
                .extracting(field -> String.valueOf(field.values()))
                .containsExactly(values.split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            nr-type1      | 16 | n1=2            | n1: with 16 ports, (n1, n2) must be one of (8, 1), (4, 2)
            nr-type1      | 16 | n2=3            | n2: with 16 ports, (n1, n2) must be one of (8, 1), (4, 2)
            nr-type1      | 8  | codebook_mode=3 | from 1 to 2
            nr-type1      | 2  | codebook_mode=2 | codebook_mode: is unknown, or does not apply
            nr-type1      | 6  | n1=3            | exists for 2, 4, 8, 12, 16, 24, 32 ports, not 6. Codebooks for 6: ideal
            lte-4tx       | 2  | n1=1            | exists for 4 ports, not 2. Codebooks for 2:
            dft-8tx-6bit  | 4  | n1=1            | exists for 8 ports, not 4. Codebooks for 4:
            dft-3tx-6bit  | 3  | n1=1            | N is one of [2, 4, 8, 16] and B is from log2 N to 12
            dft-8tx-2bit  | 8  | n1=1            | B is from log2 N to 12
            dft-4tx-35bit | 4  | n1=1            | B is from log2 N to 12
            """)
    void refuses(String name, int ports, String key, String message) {
        assertThatThrownBy(() -> named(name, ports, key))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
