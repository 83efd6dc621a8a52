package csiloop.report;

import csiloop.radio.Band;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;

/**
 * What a BS believes about one UE's channel, whatever the format that told it. Nobody changes the matrices or the array.
 *
 * @param precoders ports x rank with total power 1, for each frequency sample
 * @param cqi 0 to 15 for each subband of the grid, covering all layers
 * @param cqiSubframe when the CQIs were measured
 * @param forPairing the rank-1 precoders and lower-bound CQIs for MU-MIMO, if the report has them
 */
public record Csi(int rank, List<ZMatrixRMaj> precoders, int[] cqi, int cqiSubframe, Optional<Csi> forPairing) {
    public Csi(int rank, List<ZMatrixRMaj> precoders, int[] cqi, int cqiSubframe) {
        this(rank, precoders, cqi, cqiSubframe, Optional.empty());
    }

    /** One precoder for each of some bands that tile the grid, repeated for each sample of its band. */
    public static List<ZMatrixRMaj> perSample(List<Band> bands, List<ZMatrixRMaj> perBand) {
        List<ZMatrixRMaj> precoders = new ArrayList<>();
        for (int i = 0; i < bands.size(); i++) {
            precoders.addAll(Collections.nCopies(bands.get(i).samples(), perBand.get(i)));
        }
        return precoders;
    }
}
