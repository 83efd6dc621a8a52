package csiloop.report.basic;

import csiloop.link.CodewordLayers;
import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;
import csiloop.link.Lmmse;
import csiloop.link.Observation;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.report.search.IndexChoice;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/** The SINRs that a UE expects with some precoders, from which it takes each codeword's CQI on any band. */
public final class CodewordCqi {
    /** With fewer ports, rounding a precoder for the kernels costs more than they save. */
    private static final int LEAST_KERNEL_PORTS = 16;

    private final CqiTable table;
    private final int rank;

    /** By sample, then layer. */
    private final double[] sinr;

    /** {@code precoders} has one for each frequency sample. */
    public CodewordCqi(Observation observation, List<ZMatrixRMaj> precoders, CqiTable table, Lmmse receiver) {
        this(precoders, table);
        for (int sample = 0; sample < precoders.size(); sample++) {
            receiver.sinr(observation.h(), sample, precoders.get(sample), observation.noise(), sinr, sample * rank);
        }
    }

    private CodewordCqi(List<ZMatrixRMaj> precoders, CqiTable table) {
        this.table = table;
        rank = precoders.get(0).numCols;
        sinr = new double[precoders.size() * rank];
    }

    /** One for each of several choices. With many ports, their layers are the lanes of one product H W, in single precision. */
    @SuppressWarnings("ReferenceEquality")
    public static List<CodewordCqi> ofEach(
            Observation observation, List<List<ZMatrixRMaj>> choices, CqiTable table, Lmmse receiver, Kernels kernels) {
        Response h = observation.h();
        if (h.tx() < LEAST_KERNEL_PORTS) {
            return choices.stream()
                    .map(choice -> new CodewordCqi(observation, choice, table, receiver))
                    .toList();
        }
        List<CodewordCqi> all =
                choices.stream().map(choice -> new CodewordCqi(choice, table)).toList();
        FloatMatrix w = FloatMatrix.zeros(
                h.tx(), all.stream().mapToInt(each -> each.rank).sum());
        FloatMatrix product = FloatMatrix.zeros(h.rx(), w.columns());
        FloatMatrix[] received = new FloatMatrix[all.size()];
        for (int i = 0, lane = 0; i < received.length; lane += all.get(i++).rank) {
            received[i] = product.view(0, lane, h.rx(), all.get(i).rank, product.stride());
        }
        for (int sample = 0; sample < choices.get(0).size(); sample++) {
            for (int i = 0; i < received.length; i++) {
                ZMatrixRMaj precoder = choices.get(i).get(sample);
                if (sample == 0 || precoder != choices.get(i).get(sample - 1)) {
                    w.setLane(received[i].offset(), 1, precoder);
                }
            }
            kernels.multiply(h.at(sample), w, product);
            for (int i = 0; i < received.length; i++) {
                int rank = all.get(i).rank;
                receiver.sinr(received[i], rank, observation.noise(), 0, rank, all.get(i).sinr, sample * rank);
            }
        }
        return all;
    }

    /** The CQI of a block on these layers of this band. */
    public int level(CodewordLayers layers, Band band) {
        EffectiveSinr effective = new EffectiveSinr();
        for (int sample = band.first(); sample < band.end(); sample++) {
            for (int layer = 0; layer < layers.count(); layer++) {
                effective.add(sinr[sample * rank + layers.first() + layer]);
            }
        }
        return table.levelFor(effective);
    }

    /** The same over the whole grid. */
    public int wideband(CodewordLayers layers) {
        return level(layers, new Band(0, sinr.length / rank));
    }

    /** Of these layers, counted from their first, the one with the highest mean SINR. */
    public int strongest(CodewordLayers layers) {
        return IndexChoice.highest(layers.count(), layer -> {
            double sum = 0;
            for (int at = layers.first() + layer; at < sinr.length; at += rank) {
                sum += sinr[at];
            }
            return sum;
        });
    }
}
