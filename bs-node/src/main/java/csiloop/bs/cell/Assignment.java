package csiloop.bs.cell;

import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/**
 * One subband that a UE is given.
 *
 * @param precoders none unless it shares the subband. Then one for the whole of it, or one for each of its samples
 * @param predictedSinr linear
 */
record Assignment(int subband, List<ZMatrixRMaj> precoders, double predictedSinr) {
    static Assignment alone(int subband, double predictedSinr) {
        return new Assignment(subband, List.of(), predictedSinr);
    }

    boolean shared() {
        return !precoders.isEmpty();
    }
}
