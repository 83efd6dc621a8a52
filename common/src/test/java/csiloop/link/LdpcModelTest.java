package csiloop.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.coding.Qam;
import csiloop.settings.Table;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The fitted model against the simulated LDPC blocks. */
class LdpcModelTest {
    private static final List<Table.Row> SIMULATED = Table.load("nr-ldpc-awgn").rows();

    private static void assertPredicts(LdpcModel model, List<Table.Row> rows, double toleranceDb) {
        assertThat(rows)
                .isNotEmpty()
                .allSatisfy(row -> assertThat(
                                model.curve(LdpcModel.CodeBlock.of(row), 1).thresholdDb())
                        .isCloseTo(row.number("snr_db_bler10"), within(toleranceDb)));
    }

    private static void assertPredictsWithout(Predicate<Table.Row> leftOut, double toleranceDb) {
        LdpcModel model =
                new LdpcModel(SIMULATED.stream().filter(leftOut.negate()).toList());
        assertPredicts(model, SIMULATED.stream().filter(leftOut).toList(), toleranceDb);
    }

    private static String mcs(Table.Row row) {
        return row.text("mcs_table") + "/" + row.text("mcs");
    }

    @Test
    void itHasTheSimulatedTenPercentPoints() {
        assertThat(SIMULATED).hasSize(21 * 4);
        assertPredicts(LdpcModel.STANDARD, SIMULATED, 0.3);
    }

    @Test
    void itPredictsEachMcsFromTheOthers() {
        SIMULATED.stream()
                .map(LdpcModelTest::mcs)
                .distinct()
                .forEach(mcs -> assertPredictsWithout(row -> mcs(row).equals(mcs), 0.3));
    }

    /** Without the shortest blocks, the model must reach to a fifth of the least length that it has seen, and does worse. */
    @ParameterizedTest
    @CsvSource({"500, 500, 0.3", "2000, 2000, 0.3", "3840, 8448, 0.3", "100, 100, 0.6"})
    void itPredictsEachLengthFromTheOthers(int least, int most, double toleranceDb) {
        assertPredictsWithout(
                row -> row.integer("code_block_bits") >= least && row.integer("code_block_bits") <= most, toleranceDb);
    }

    /** The logistic curve only approximates each block's tail, so the tolerance is in dB. */
    @ParameterizedTest
    @ValueSource(ints = {2, 5, 20})
    void aTransportBlockFailsIfAnyOfItsCodeBlocksDoes(int count) {
        LdpcModel.CodeBlock block = new LdpcModel.CodeBlock(Qam.withBits(4), 8448, 17656);
        ErrorCurve one = LdpcModel.STANDARD.curve(block, 1);
        ErrorCurve all = LdpcModel.STANDARD.curve(block, count);
        assertThat(all.thresholdDb()).isGreaterThan(one.thresholdDb());
        assertThat(1 - Math.pow(1 - one.blockErrorRate(all.thresholdDb() - 0.1), count))
                .isGreaterThan(0.1);
        assertThat(1 - Math.pow(1 - one.blockErrorRate(all.thresholdDb() + 0.1), count))
                .isLessThan(0.1);
    }
}
