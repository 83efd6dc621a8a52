package csiloop.bs.cell;

import csiloop.uplink.UplinkCodebook;
import org.ejml.data.ZMatrixRMaj;

/** All that a cell holds about one UE's uplink: its newest codewords, its link adaptation and its service so far. */
final class UplinkUser {
    final int id;
    final UplinkCodebook codebook;
    final LinkAdaptation adaptation;
    final FairShare share = new FairShare();

    private int newestSubframe = -1;
    private int[] indices = {};

    UplinkUser(int id, UplinkCodebook codebook, LinkAdaptation adaptation) {
        this.id = id;
        this.codebook = codebook;
        this.adaptation = adaptation;
    }

    /** Returns whether the report was overtaken, and so is not used. */
    boolean receive(int measuredSubframe, int[] received) {
        if (measuredSubframe < newestSubframe) {
            return true;
        }
        newestSubframe = measuredSubframe;
        indices = received;
        return false;
    }

    boolean hasReported() {
        return indices.length > 0;
    }

    ZMatrixRMaj codeword(int subband) {
        return codebook.codewords().get(indices[subband]);
    }
}
