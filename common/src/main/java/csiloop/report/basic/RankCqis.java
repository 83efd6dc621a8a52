package csiloop.report.basic;

import csiloop.link.CqiTable;
import csiloop.link.Lmmse;
import csiloop.link.Observation;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.radio.Response;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/**
 * A {@link CodewordCqi} for each rank that a UE tries. With many ports, all their layers are the lanes of one product H W, in single
 * precision. One thread owns it.
 */
public final class RankCqis {
    /** With fewer ports, rounding a precoder for the kernels costs more than they save. */
    private static final int LEAST_KERNEL_PORTS = 16;

    private final Kernels kernels;
    private final Lmmse receiver = new Lmmse();
    private final List<CodewordCqi> byRank;
    private final FloatMatrix w;
    private final FloatMatrix product;

    /** Each rank's columns of the product. */
    private final FloatMatrix[] received;

    /** It is for channels of the shape of {@code h}. */
    public RankCqis(List<Integer> ranks, Response h, CqiTable table, Kernels kernels) {
        this.kernels = kernels;
        byRank = ranks.stream()
                .map(rank -> new CodewordCqi(h.samples(), rank, table, receiver))
                .toList();
        w = FloatMatrix.zeros(h.tx(), ranks.stream().mapToInt(rank -> rank).sum());
        product = FloatMatrix.zeros(h.rx(), w.columns());
        received = new FloatMatrix[ranks.size()];
        for (int i = 0, lane = 0; i < received.length; lane += ranks.get(i++)) {
            received[i] = product.view(0, lane, h.rx(), ranks.get(i), product.stride());
        }
    }

    /**
     * The result holds until the next call.
     *
     * @param choices for each rank. The precoder of sample s is that at {@code first + s}
     */
    @SuppressWarnings("ReferenceEquality")
    public List<CodewordCqi> measure(Observation observation, List<PmiFormat.Pmi> choices, int first) {
        Response h = observation.h();
        if (h.tx() < LEAST_KERNEL_PORTS) {
            for (int i = 0; i < received.length; i++) {
                byRank.get(i).measure(observation, choices.get(i).precoders().subList(first, first + h.samples()));
            }
            return byRank;
        }
        for (int sample = 0; sample < h.samples(); sample++) {
            for (int i = 0; i < received.length; i++) {
                List<ZMatrixRMaj> precoders = choices.get(i).precoders();
                if (sample == 0 || precoders.get(first + sample) != precoders.get(first + sample - 1)) {
                    w.setLane(received[i].offset(), 1, precoders.get(first + sample));
                }
            }
            kernels.multiply(h.at(sample), w, product);
            for (int i = 0; i < received.length; i++) {
                int rank = byRank.get(i).rank;
                receiver.sinr(received[i], rank, observation.noise(), 0, rank, byRank.get(i).sinr, sample * rank);
            }
        }
        return byRank;
    }
}
