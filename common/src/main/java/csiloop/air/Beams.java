package csiloop.air;

import csiloop.v1.Allocation;
import csiloop.v1.PrecodedSpan;
import java.util.Arrays;

/** Everything that the cells send in one subframe, by cell and frequency sample. One thread fills it, and then any may read it until it is cleared. */
public final class Beams {
    private final int samples;
    private final SampleLayers[] byCellAndSample;

    private int mostLayers;

    public Beams(int cells, int samples) {
        this.samples = samples;
        byCellAndSample = new SampleLayers[cells * samples];
        Arrays.setAll(byCellAndSample, at -> new SampleLayers(at % samples == 0 ? null : byCellAndSample[at - 1]));
    }

    /** Makes it ready for another subframe. */
    public void clear() {
        for (SampleLayers each : byCellAndSample) {
            each.clear();
        }
        mostLayers = 0;
    }

    /** Whether an allocation, which may have come from anyone's BS, lies within these cells and samples. */
    public boolean fits(Allocation allocation, int ports) {
        int rank = allocation.getRank();
        boolean fits = rank >= 1
                && rank <= ports
                && allocation.getSpansCount() > 0
                && allocation.getCell() >= 0
                && allocation.getCell() < byCellAndSample.length / samples;
        for (int i = 0, end = 0; i < allocation.getSpansCount(); i++) {
            PrecodedSpan span = allocation.getSpans(i);
            fits &= span.getFirstSample() >= end
                    && span.getSamples() > 0
                    && span.getSamples() <= samples - span.getFirstSample()
                    && span.getPrecoderCount() == 2 * ports * rank;
            end = span.getFirstSample() + span.getSamples();
        }
        return fits;
    }

    public void add(Allocation allocation) {
        for (int i = 0; i < allocation.getSpansCount(); i++) {
            PrecodedSpan span = allocation.getSpans(i);
            for (int sample = span.getFirstSample(), end = sample + span.getSamples(); sample < end; sample++) {
                SampleLayers sent = at(allocation.getCell(), sample);
                sent.add(allocation, span);
                mostLayers = Math.max(mostLayers, sent.layerCount());
            }
        }
    }

    /** Of any cell at any sample. */
    int mostLayers() {
        return mostLayers;
    }

    /** Whether the cell sends anything there. If so, its layers share the power 1. */
    boolean sends(int cell, int sample) {
        return at(cell, sample).layerCount() > 0;
    }

    SampleLayers at(int cell, int sample) {
        return byCellAndSample[cell * samples + sample];
    }
}
