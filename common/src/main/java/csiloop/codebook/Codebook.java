package csiloop.codebook;

import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/** A finite set of precoders for each rank. Immutable, and shared between threads. */
public non-sealed interface Codebook extends PrecoderSet {
    /**
     * The parts of the PMI at this rank, wideband ones first. A precoder's index is these fields read as one
     * mixed-radix number, the first being the most significant.
     */
    List<IndexField> fields(int rank);

    /** Ports x rank, with W^H W = I / rank. The caller must not change it. */
    ZMatrixRMaj precoder(int rank, int index);

    default int size(int rank) {
        return fields(rank).stream().mapToInt(IndexField::values).reduce(1, Math::multiplyExact);
    }
}
