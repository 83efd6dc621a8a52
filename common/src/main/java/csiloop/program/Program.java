package csiloop.program;

import csiloop.coding.Bits;
import csiloop.radio.Response;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/** The user's models. Each answer has one entry for each input, and depends on that input alone. */
public interface Program {
    /** A layer is a matrix with the vector of one band in each row. */
    List<Bits> compress(List<ZMatrixRMaj> layers, int layerBits);

    /** The inverse. Each row has unit norm. */
    List<ZMatrixRMaj> expand(List<Bits> layers, int bands, int ports);

    /**
     * For each history, the channel at each of some later times.
     *
     * @param histories of one shape, each with the oldest measurement first
     * @param periodsAhead from the newest measurement
     */
    List<List<Response>> predict(List<List<Response>> histories, List<Double> periodsAhead);
}
