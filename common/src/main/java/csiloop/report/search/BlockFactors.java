package csiloop.report.search;

import csiloop.math.FloatMatrix;
import csiloop.math.Matrices;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * All the precoders of one Type I W1 as W = B C. Each column of B is a beam on one block of ports, which is a polarisation or half
 * of one. So H B takes far fewer products than each H W would. Immutable.
 *
 * @param beams for each block, its beams as rows
 * @param weights C's transpose, with layer i of W2 n in row i * w2Values + n, and a column for each beam of each block in turn
 */
record BlockFactors(List<FloatMatrix> beams, FloatMatrix weights) {
    /** The same in two or four blocks, whichever takes fewer products. */
    static BlockFactors of(List<ZMatrixRMaj> precoders) {
        BlockFactors halves = of(precoders, 2);
        if (precoders.get(0).numRows % 4 != 0) {
            return halves;
        }
        BlockFactors quarters = of(precoders, 4);
        return quarters.products() < halves.products() ? quarters : halves;
    }

    private static BlockFactors of(List<ZMatrixRMaj> precoders, int blocks) {
        int length = precoders.get(0).numRows / blocks;
        int layers = precoders.get(0).numCols * precoders.size();
        List<FloatMatrix> beams = new ArrayList<>();
        List<ZMatrixRMaj> weights = new ArrayList<>();
        for (int block = 0; block < blocks; block++) {
            Multiples distinct = new Multiples();
            List<Multiples.Member> members = new ArrayList<>();
            for (int row = 0; row < layers; row++) {
                ZMatrixRMaj w = precoders.get(row % precoders.size());
                int layer = row / precoders.size();
                members.add(distinct.add(
                        CommonOps_ZDRM.extract(w, block * length, (block + 1) * length, layer, layer + 1).data));
            }
            ZMatrixRMaj ofBlock = new ZMatrixRMaj(layers, distinct.count());
            for (int row = 0; row < layers; row++) {
                ofBlock.set(
                        row,
                        members.get(row).of(),
                        members.get(row).re(),
                        members.get(row).im());
            }
            beams.add(FloatMatrix.compact(distinct.rows()));
            weights.add(ofBlock);
        }
        return new BlockFactors(List.copyOf(beams), FloatMatrix.compact(Matrices.sideBySide(weights)));
    }

    private int products() {
        return weights.columns() * (beams.get(0).columns() + weights.rows());
    }
}
