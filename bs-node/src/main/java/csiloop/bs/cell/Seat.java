package csiloop.bs.cell;

import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;

/**
 * One UE's place on one subband.
 *
 * @param precoder its zero-forcing column, if it shares the subband
 * @param predictedSinr linear
 */
record Seat(int subband, Optional<ZMatrixRMaj> precoder, double predictedSinr) {}
