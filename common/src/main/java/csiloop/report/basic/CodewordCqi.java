package csiloop.report.basic;

import csiloop.link.CodewordLayers;
import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;
import csiloop.link.Lmmse;
import csiloop.link.Observation;
import csiloop.radio.Band;
import csiloop.report.search.IndexChoice;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/** The SINRs that a UE expects with some precoders, from which it takes each codeword's CQI on any band. */
public final class CodewordCqi {
    private final CqiTable table;
    private final Lmmse receiver;
    final int rank;

    /** By sample, then layer. */
    final double[] sinr;

    /** {@code precoders} has one for each frequency sample. */
    public CodewordCqi(Observation observation, List<ZMatrixRMaj> precoders, CqiTable table, Lmmse receiver) {
        this(precoders.size(), precoders.get(0).numCols, table, receiver);
        measure(observation, precoders);
    }

    CodewordCqi(int samples, int rank, CqiTable table, Lmmse receiver) {
        this.table = table;
        this.receiver = receiver;
        this.rank = rank;
        sinr = new double[samples * rank];
    }

    void measure(Observation observation, List<ZMatrixRMaj> precoders) {
        for (int sample = 0; sample < precoders.size(); sample++) {
            receiver.sinr(observation.h(), sample, precoders.get(sample), observation.noise(), sinr, sample * rank);
        }
    }

    /** The CQI of a block on these layers of this band. */
    public int level(CodewordLayers layers, Band band) {
        return level(layers, band.first(), band.end());
    }

    private int level(CodewordLayers layers, int firstSample, int endSample) {
        EffectiveSinr effective = receiver.gathered();
        for (int sample = firstSample; sample < endSample; sample++) {

            for (int layer = 0; layer < layers.count(); layer++) {
                effective.add(sinr[sample * rank + layers.first() + layer]);
            }
        }
        return table.levelFor(effective);
    }

    /** The same over the whole grid. */
    public int wideband(CodewordLayers layers) {
        return level(layers, 0, sinr.length / rank);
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
