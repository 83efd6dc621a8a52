package csiloop.lab.study;

import csiloop.math.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * The work for one codeword of a rank-2 search, on counting numbers: G11, G12 and G22 of G = V^H H^H H V, where V is the
 * first two columns of I - 2 u u^H. Forming R = H^H H is shared by all codewords, and the SINRs cost the same either way,
 * so neither is counted. The direct searches take V as stored and without structure.
 */
enum CountedSearch {
    DIRECT_FROM_R,
    FAST_FROM_R,
    DIRECT_FROM_H,
    FAST_FROM_H;

    /** For a unit u whose first entry is real. The three entries share the tally of all that went into them. */
    List<Counted> gram(ZMatrixRMaj channel, ZMatrixRMaj reflector) {
        Counted.Tally tally = new Counted.Tally();
        Counted[][] h = rows(channel, false, tally);
        Counted[][] r = rows(Matrices.adjointTimes(channel, channel), true, tally);
        Counted[][] v = rows(CommonOps_ZDRM.transpose(Matrices.reflection(reflector), null), false, tally);
        Counted[] u = rows(CommonOps_ZDRM.transpose(reflector, null), true, tally)[0];
        return switch (this) {
            case DIRECT_FROM_R -> products(v[0], v[1], times(r, v[0]), times(r, v[1]));
            case FAST_FROM_R -> fastFromR(r, u);
            case DIRECT_FROM_H -> gramOf(times(h, v[0]), times(h, v[1]));
            case FAST_FROM_H -> {
                Counted[] hu = times(h, u);
                yield gramOf(reflected(h, hu, u, 0), reflected(h, hu, u, 1));
            }
        };
    }

    /** The steps of the UE's own search: p = R u, q = u^H p, z = p - q u, G_ik = R_ik - 2 (u_i z_k* + z_i u_k*). */
    private static List<Counted> fastFromR(Counted[][] r, Counted[] u) {
        Counted[] p = times(r, u);
        Counted q = sum(u.length, i -> u[i].conjugate().realTimes(p[i]));
        Counted z0 = p[0].minus(q.times(u[0]));
        Counted z1 = p[1].minus(q.times(u[1]));
        return List.of(
                r[0][0].minus(u[0].realTimes(z0.conjugate()).twice().twice()),
                r[0][1].minus(u[0].times(z1.conjugate())
                        .plus(z0.times(u[1].conjugate()))
                        .twice()),
                r[1][1].minus(u[1].realTimes(z1.conjugate()).twice().twice()));
    }

    /** Column k of H V, as that of H less 2 (H u) u_k*. */
    private static Counted[] reflected(Counted[][] h, Counted[] hu, Counted[] u, int k) {
        return IntStream.range(0, h.length)
                .mapToObj(row -> h[row][k].minus(hu[row].times(u[k].conjugate()).twice()))
                .toArray(Counted[]::new);
    }

    private static List<Counted> gramOf(Counted[] first, Counted[] second) {
        return products(first, second, first, second);
    }

    /** The upper triangle of [a0 a1]^H [b0 b1], which is known to be Hermitian. */
    private static List<Counted> products(Counted[] a0, Counted[] a1, Counted[] b0, Counted[] b1) {
        return List.of(
                sum(a0.length, i -> a0[i].conjugate().realTimes(b0[i])),
                sum(a0.length, i -> a0[i].conjugate().times(b1[i])),
                sum(a0.length, i -> a1[i].conjugate().realTimes(b1[i])));
    }

    private static Counted[] times(Counted[][] rows, Counted[] column) {
        return Arrays.stream(rows)
                .map(row -> sum(column.length, i -> row[i].times(column[i])))
                .toArray(Counted[]::new);
    }

    private static Counted sum(int count, IntFunction<Counted> term) {
        return IntStream.range(0, count).mapToObj(term).reduce(Counted::plus).orElseThrow();
    }

    private static Counted[][] rows(ZMatrixRMaj matrix, boolean realDiagonal, Counted.Tally tally) {
        Counted[][] rows = new Counted[matrix.numRows][matrix.numCols];
        for (int i = 0; i < matrix.numRows; i++) {
            for (int k = 0; k < matrix.numCols; k++) {
                boolean real = realDiagonal && i == k;
                rows[i][k] = new Counted(matrix.getReal(i, k), real ? 0 : matrix.getImag(i, k), real, tally);
            }
        }
        return rows;
    }
}
