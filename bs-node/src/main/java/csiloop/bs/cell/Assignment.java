package csiloop.bs.cell;

import java.util.List;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;

/**
 * One subband that a UE is given.
 *
 * @param precoder if it shares the subband: one for the whole of it, or one for each of its samples
 * @param predictedSinr linear
 */
record Assignment(int subband, Optional<List<ZMatrixRMaj>> precoder, double predictedSinr) {}
