package csiloop.report.type2;

import csiloop.math.Matrices;
import csiloop.math.Subspaces;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.report.search.IndexChoice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * What a Type II report tries to describe: the strongest eigenvectors of each band's sum of H^H H.
 *
 * @param layers for each, a matrix with the unit eigenvector of band t in row t
 * @param beamPowers for each layer, its power in each beam of the oversampled grid, over all bands and both polarisations
 */
record Targets(List<ZMatrixRMaj> layers, List<double[]> beamPowers) {
    /** A way to them. It may own scratch space, and its result holds until the next call. */
    interface Finder {
        Targets find(Response h);
    }

    /** In double precision, as the reference of {@link TargetKernels}. */
    static Finder reference(BeamSet beams, List<Band> bands, int count) {
        return h -> {
            List<ZMatrixRMaj> byBand = bands.stream()
                    .map(band -> Subspaces.dominant(h.stacked(band), count))
                    .toList();
            List<ZMatrixRMaj> layers = new ArrayList<>();
            List<double[]> powers = new ArrayList<>();
            for (int layer = 0; layer < count; layer++) {
                ZMatrixRMaj rows = new ZMatrixRMaj(bands.size(), h.tx());
                for (int t = 0; t < bands.size(); t++) {
                    CommonOps_ZDRM.extract(
                            CommonOps_ZDRM.transpose(byBand.get(t), null), layer, layer + 1, 0, h.tx(), rows, t, 0);
                }
                ZMatrixRMaj halves = CommonOps_ZDRM.transpose(
                        new ZMatrixRMaj(2 * bands.size(), beams.elements(), true, rows.data), null);
                ZMatrixRMaj inBeams = Matrices.adjointTimes(halves, beams.grid());
                layers.add(rows);
                powers.add(IntStream.range(0, inBeams.numCols)
                        .mapToDouble(beam -> Matrices.power(Matrices.column(inBeams, beam)))
                        .toArray());
            }
            return new Targets(layers, powers);
        };
    }

    /** Writes the power of the first layers in each beam. */
    void sumBeamPowers(int rank, double[] sum) {
        Arrays.fill(sum, 0);
        for (int layer = 0; layer < rank; layer++) {
            double[] powers = beamPowers.get(layer);
            for (int beam = 0; beam < sum.length; beam++) {
                sum[beam] += powers[beam];
            }
        }
    }

    /**
     * Writes a layer's coefficients in a basis, bands x 2L. An eigenvector's phase is arbitrary, so each row is turned until the
     * coefficient with the most power is real and positive.
     */
    void project(int layer, Basis basis, ZMatrixRMaj y) {
        basis.coefficients(layers.get(layer), y);
        int strongest = strongestColumn(y);
        for (int t = 0; t < y.numRows; t++) {
            Matrices.turnBack(y, t, y.getReal(t, strongest), y.getImag(t, strongest));
        }
    }

    static int strongestColumn(ZMatrixRMaj y) {
        return IndexChoice.highest(y.numCols, i -> Matrices.columnPower(y, i));
    }
}
