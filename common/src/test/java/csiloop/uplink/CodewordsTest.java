package csiloop.uplink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import csiloop.math.Draws;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodewordsTest {
    private static List<ZMatrixRMaj> channels(int count, int streams, int seed) {
        Draws draws = new RandomKey(seed, 0).draws("test", 0);
        return Stream.generate(() -> draws.gaussianMatrix(4, 2))
                .map(h -> Matrices.times(h, EffectiveChannel.precoder(h, streams)))
                .limit(count)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"NEAREST, 1", "NEAREST, 2", "EQ49, 1", "EQ49, 2"})
    void theKernelSearchAgreesWithTheReference(CodewordRule rule, int streams) {
        List<ZMatrixRMaj> codewords = BundledCodewords.named("uplink-4x" + streams + "-6bit");
        CodewordSearch vector = new CodewordSearch(codewords, rule, Kernels.fastest());
        CodewordSearch scalar = new CodewordSearch(codewords, rule, Kernels.scalar());
        for (ZMatrixRMaj f : channels(150, streams, 1)) {
            assertThat(rule.cost(f, codewords.get(vector.select(f))))
                    .isCloseTo(rule.cost(f, codewords.get(rule.best(f, codewords))), within(1e-4));
            assertThat(scalar.select(f)).isEqualTo(vector.select(f));
        }
    }

    @Test
    void aRotationIsUnitaryEvenWhereItsMatrixIsSingular() {
        ZMatrixRMaj rankOne = new ZMatrixRMaj(2, 2, true, 1, 2, 0, 0, 0, 0, 0, 0);
        for (ZMatrixRMaj f : List.of(rankOne, new ZMatrixRMaj(2, 2))) {
            ZMatrixRMaj q = EffectiveChannel.rotation(f, CommonOps_ZDRM.identity(2));
            assertThat(Matrices.adjointTimes(q, q).data)
                    .containsExactly(CommonOps_ZDRM.identity(2).data, within(1e-12));
        }
    }

    /** The loadings are those of an independent simulation. */
    @ParameterizedTest
    @CsvSource({"1, 3, 0.645", "1, 6, 0.354", "2, 4, 0.347"})
    void trainingReachesTheDistortionOfTheBundledCodebooks(int streams, int bits, double loading) {
        List<ZMatrixRMaj> unseen = channels(5000, streams, 2);
        List<ZMatrixRMaj> trained = CodewordTraining.train(channels(4000, streams, 3), bits);
        List<ZMatrixRMaj> bundled = BundledCodewords.named(BundledCodewords.name(4, streams, bits));
        for (List<ZMatrixRMaj> codewords : List.of(trained, bundled)) {
            assertThat(codewords).hasSize(1 << bits);
            assertThat(UplinkCodebook.of(codewords, CodewordRule.NEAREST, unseen)
                            .loading())
                    .isCloseTo(loading, withinPercentage(4));
        }
    }
}
