package csiloop.report.type2;

import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.report.Csi;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.ReportingUe;
import csiloop.report.basic.PmiFormat;
import csiloop.report.nr.NrFormat;
import csiloop.report.nr.NrLayout;
import csiloop.v1.NrReport;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * What the reports of Type II and enhanced Type II share: their settings, the start of part 1, and the first steps of the search.
 *
 * @param <P> the indices of one report's precoders
 */
public abstract sealed class CombiningFormat<P> implements NrFormat permits TypeTwoFormat, EnhancedFormat {
    static final String COUNT = "count";

    /**
     * What a scenario settles for all its reports.
     *
     * @param ranks those allowed, rising
     * @param subbands those that have a CQI
     * @param bands those that have a precoder
     */
    public record Shape(BeamSet beams, List<Integer> ranks, int subbands, List<Band> bands, NrReport options) {}

    final Shape shape;

    CombiningFormat(Shape shape) {
        this.shape = shape;
    }

    /** Adds the fields that tell the indices, in the order sent. */
    public abstract void write(P pmi, Fields fields);

    /** The inverse, from the fields that were not omitted. */
    public abstract P read(Fields fields, int rank);

    /** The lengths of part 2's levels before any omission. */
    public abstract int[] levelBits(P pmi);

    /** One for each band. */
    public abstract List<ZMatrixRMaj> precoders(P pmi);

    /** The indices nearest to these coefficients, which have a matrix of bands x 2L for each layer. */
    abstract P quantise(BeamSet.Choice beams, List<ZMatrixRMaj> layers, Kernels kernels);

    @Override
    public NrReport options() {
        return shape.options;
    }

    @Override
    public List<ZMatrixRMaj> precoders(Fields fields, int rank) {
        return Csi.perSample(shape.bands, precoders(read(fields, rank)));
    }

    @Override
    public PmiFormat.Selector selector(ReportingUe ue, Kernels kernels) {
        return selector(new TargetKernels(kernels, shape.beams, shape.bands, Collections.max(shape.ranks)), kernels);
    }

    @SuppressWarnings("ReferenceEquality")
    PmiFormat.Selector selector(Targets.Finder finder, Kernels kernels) {
        return new PmiFormat.Selector() {
            private @Nullable Observation measured;
            private @Nullable Targets targets;

            @Override
            public PmiFormat.Pmi select(Observation observation, int rank, OptionalInt heldW1) {
                // All ranks of one report share the targets.
                Targets found = observation == measured && targets != null ? targets : finder.find(observation.h());
                measured = observation;
                targets = found;
                BeamSet.Choice beams = found.strongest(shape.beams, rank);
                Basis basis = shape.beams.basis(beams);
                P pmi = quantise(
                        beams,
                        IntStream.range(0, rank)
                                .mapToObj(layer -> found.project(layer, basis))
                                .toList(),
                        kernels);
                return new PmiFormat.Pmi(
                        rank, 0, Csi.perSample(shape.bands, precoders(pmi)), fields -> write(pmi, fields));
            }
        };
    }

    /** Describes the RI and the CQIs, and returns the rank. */
    int rankAndCqi(Cursor cursor) {
        int rank = shape.ranks.get(cursor.field(NrLayout.RI, FieldKind.RI, shape.ranks.size()));
        NrLayout.firstCodeword(cursor, shape.options, shape.subbands);
        return rank;
    }
}
