package csiloop.uplink;

import csiloop.math.Matrices;
import csiloop.math.Subspaces;
import csiloop.radio.Band;
import csiloop.radio.Response;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** How a UE shapes its effective channel F = H W. */
public final class EffectiveChannel {
    /** The closed forms here and in the codeword search are for one and two streams. */
    public static final int MAX_STREAMS = 2;

    private EffectiveChannel() {}

    /** The uplink H of a TDD link at one frequency sample: the downlink's transpose, not its adjoint. */
    public static ZMatrixRMaj reciprocal(Response downlink, int sample) {
        return CommonOps_ZDRM.transpose(downlink.stacked(new Band(sample, sample + 1)), null);
    }

    /** W: the first right singular vectors of H, sharing a power of 1 equally. */
    public static ZMatrixRMaj precoder(ZMatrixRMaj h, int streams) {
        return Matrices.scaled(Subspaces.dominant(h, streams), 1 / Math.sqrt(streams));
    }

    /** The unitary Q that brings F Q nearest to C: the polar factor of M = F^H C. */
    public static ZMatrixRMaj rotation(ZMatrixRMaj f, ZMatrixRMaj codeword) {
        ZMatrixRMaj m = Matrices.adjointTimes(f, codeword);
        if (Matrices.power(m) == 0) {
            return CommonOps_ZDRM.identity(m.numRows);
        }
        if (m.numRows == 1) {
            return Matrices.normalised(m);
        }
        // For M = U S V^H, adj(M)^H turned by the phase of det M is U S' V^H with the singular values swapped. So the
        // sum of the two is a multiple of U V^H, even where M is singular.
        double[] d = m.data;
        double detRe = d[0] * d[6] - d[1] * d[7] - d[2] * d[4] + d[3] * d[5];
        double detIm = d[0] * d[7] + d[1] * d[6] - d[2] * d[5] - d[3] * d[4];
        double size = Math.sqrt(detRe * detRe + detIm * detIm);
        ZMatrixRMaj sum = new ZMatrixRMaj(2, 2, true, d[6], -d[7], -d[4], d[5], -d[2], d[3], d[0], -d[1]);
        if (size > 0) {
            CommonOps_ZDRM.scale(detRe / size, detIm / size, sum);
        }
        CommonOps_ZDRM.add(sum, m, sum);
        return Matrices.scaled(sum, Math.sqrt(2 / Matrices.power(sum)));
    }

    /** F Q, with the rotation toward this codeword. */
    public static ZMatrixRMaj rotated(ZMatrixRMaj f, ZMatrixRMaj codeword) {
        return Matrices.times(f, rotation(f, codeword));
    }
}
