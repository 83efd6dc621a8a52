package csiloop.codebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.math.Matrices;
import csiloop.settings.Kinds;
import csiloop.settings.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every registered codebook, so that a new kind is checked without a test of its own. */
class EveryCodebookTest {
    /** Each name at its lowest, middle and highest port count, and at 8 if it has that. */
    static List<Arguments> namesAndPorts() {
        List<Arguments> cases = new ArrayList<>();
        for (CodebookKind kind : Kinds.of(CodebookKind.class).all()) {
            for (String name : kind.names()) {
                List<Integer> counts = kind.ports(name);
                assertThat(counts).as(name).isNotEmpty().isSorted().doesNotHaveDuplicates();
                Stream.of(counts.get(0), counts.get(counts.size() / 2), counts.get(counts.size() - 1), 8)
                        .filter(counts::contains)
                        .distinct()
                        .forEach(ports -> cases.add(Arguments.of(name, ports)));
            }
        }
        return cases;
    }

    @ParameterizedTest
    @MethodSource("namesAndPorts")
    void layersAreOrthogonalAndShareUnitPower(String name, int ports) {
        PrecoderSet precoders = Codebooks.named(name, OptionalInt.of(ports), Settings.empty());
        assertThat(precoders.ports()).isEqualTo(ports);
        assertThat(precoders.ranks())
                .isNotEmpty()
                .isSorted()
                .doesNotHaveDuplicates()
                .allMatch(rank -> rank >= 1 && rank <= ports);
        if (precoders instanceof Codebook codebook) {
            codebook.ranks().forEach(rank -> checkRank(codebook, rank));
        }
    }

    static void checkRank(Codebook codebook, int rank) {
        List<IndexField> fields = codebook.fields(rank);
        assertThat(fields).isSortedAccordingTo(Comparator.comparing(field -> !field.wideband()));
        assertThat(fields).extracting(IndexField::name).doesNotHaveDuplicates();
        int size = fields.stream().mapToInt(IndexField::values).reduce(1, Math::multiplyExact);
        assertThat(codebook.size(rank)).isPositive().isEqualTo(size);
        double[] expected = Matrices.scaled(CommonOps_ZDRM.identity(rank), 1.0 / rank).data;
        for (int index = 0; index < size; index++) {
            ZMatrixRMaj w = codebook.precoder(rank, index);
            assertThat(w.numRows).isEqualTo(codebook.ports());
            assertThat(Matrices.adjointTimes(w, w).data)
                    .as("rank %d, index %d", rank, index)
                    .containsExactly(expected, within(1e-9));
        }
    }
}
