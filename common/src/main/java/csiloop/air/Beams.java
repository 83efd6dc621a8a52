package csiloop.air;

import csiloop.v1.Allocation;
import csiloop.v1.PrecodedSpan;
import java.util.Arrays;

/** Everything that the cells send in one subframe, by cell and frequency sample. One thread fills it, and then any may read it. */
public final class Beams {
    private final int samples;
    private final SampleLayers[] byCellAndSample;

    private int mostLayers;

    public Beams(int cells, int samples) {
        this.samples = samples;
        byCellAndSample = new SampleLayers[cells * samples];
        Arrays.fill(byCellAndSample, SampleLayers.SILENT);
    }

    /** Whether an allocation, which may have come from anyone's BS, lies within these cells and samples. */
    public boolean fits(Allocation allocation, int ports) {
        int rank = allocation.getRank();
        boolean fits = rank >= 1
                && rank <= ports
                && allocation.getSpansCount() > 0
                && allocation.getCell() >= 0
                && allocation.getCell() < byCellAndSample.length / samples;
        int end = 0;
        for (PrecodedSpan span : allocation.getSpansList()) {
            fits &= span.getFirstSample() >= end
                    && span.getSamples() > 0
                    && span.getSamples() <= samples - span.getFirstSample()
                    && span.getPrecoderCount() == 2 * ports * rank;
            end = span.getFirstSample() + span.getSamples();
        }
        return fits;
    }

    /** Neighbouring samples with the same beams share one object. */
    @SuppressWarnings("ReferenceEquality")
    public void add(Allocation allocation) {
        for (PrecodedSpan span : allocation.getSpansList()) {
            SampleLayers.Beam beam = new SampleLayers.Beam(allocation.getUe(), allocation.getRank(), span);
            int at = allocation.getCell() * samples + span.getFirstSample();
            for (int end = at + span.getSamples(); at < end; ) {
                SampleLayers before = byCellAndSample[at];
                SampleLayers after = before.with(beam);
                mostLayers = Math.max(mostLayers, after.layerCount());
                for (; at < end && byCellAndSample[at] == before; at++) {
                    byCellAndSample[at] = after;
                }
            }
        }
    }

    /** Of any cell at any sample. */
    int mostLayers() {
        return mostLayers;
    }

    /** Whether the cell sends anything there. If so, its layers share the power 1. */
    @SuppressWarnings("ReferenceEquality")
    boolean sends(int cell, int sample) {
        return at(cell, sample) != SampleLayers.SILENT;
    }

    SampleLayers at(int cell, int sample) {
        return byCellAndSample[cell * samples + sample];
    }
}
