package csiloop.air;

import csiloop.link.Payloads;
import csiloop.v1.Allocation;
import csiloop.v1.PrecodedSpan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/** Everything that the cells send in one subframe, by cell and frequency sample. One thread owns it. */
public final class Beams {
    /** One UE's layers at one sample. */
    record Beam(int ue, ZMatrixRMaj w) {}

    private final int samples;
    private final List<List<Beam>> byCellAndSample = new ArrayList<>();

    public Beams(int cells, int samples) {
        this.samples = samples;
        for (int i = 0; i < cells * samples; i++) {
            byCellAndSample.add(new ArrayList<>(1));
        }
    }

    /** Whether an allocation, which may have come from anyone's BS, lies within these cells and samples. */
    public boolean fits(Allocation allocation, int ports) {
        int rank = allocation.getRank();
        boolean fits = rank >= 1
                && rank <= ports
                && allocation.getSpansCount() > 0
                && allocation.getCell() >= 0
                && allocation.getCell() < byCellAndSample.size() / samples;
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

    /** The beams of a sample are kept in the order of UE ids, however they are added, so that sums over them repeat. */
    public void add(Allocation allocation) {
        for (PrecodedSpan span : allocation.getSpansList()) {
            Beam beam = new Beam(allocation.getUe(), Payloads.precoder(span, allocation.getRank()));
            for (int i = 0; i < span.getSamples(); i++) {
                List<Beam> beams = at(allocation.getCell(), span.getFirstSample() + i);
                beams.add(beam);
                beams.sort(Comparator.comparingInt(Beam::ue));
            }
        }
    }

    List<Beam> at(int cell, int sample) {
        return byCellAndSample.get(cell * samples + sample);
    }
}
