package csiloop.report.type2;

import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.SharedScratch;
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
import java.util.function.Supplier;
import org.ejml.data.ZMatrixRMaj;

/**
 * What the reports of Type II and enhanced Type II share: their settings, the start of part 1, and the first steps of the search.
 *
 * @param <P> the indices of one report's precoders
 */
public abstract sealed class CombiningFormat<P extends CombiningFormat.Indices> implements NrFormat
        permits TypeTwoFormat, EnhancedFormat {
    static final String COUNT = "count";

    /**
     * What a scenario settles for all its reports.
     *
     * @param ranks those allowed, rising
     * @param subbands those that have a CQI
     * @param bands those that have a precoder
     */
    public record Shape(BeamSet beams, List<Integer> ranks, int subbands, List<Band> bands, NrReport options) {}

    /** What the indices of both codebooks have. */
    public interface Indices {
        BeamSet.Choice beams();

        List<?> layers();
    }

    /** For one rank. It may own scratch space. */
    interface Quantiser<P> {
        /** The indices nearest to these coefficients, which have a matrix of bands x 2L for each layer. */
        P quantise(BeamSet.Choice beams, List<ZMatrixRMaj> layers);
    }

    private record Size(int bands, int coefficients, int rank) {}

    /** The coefficients of one report's beams in each band. */
    private static final SharedScratch<Size, List<ZMatrixRMaj>> COEFFICIENTS =
            new SharedScratch<>(size -> Matrices.zeros(size.bands, size.coefficients, size.rank));

    final Shape shape;
    private final Supplier<Basis> bases;
    private final SharedScratch<Kernels, PmiFormat.Selector> searches;

    CombiningFormat(Shape shape) {
        this.shape = shape;
        bases = new SharedScratch<>(BeamSet::newBasis).shaped(shape.beams);
        searches = new SharedScratch<>(kernels -> new CombiningSearch<>(
                this, new TargetKernels(kernels, shape.beams, shape.bands, Collections.max(shape.ranks)), kernels));
    }

    /** Adds the fields that tell the indices, in the order sent. */
    public abstract void write(P pmi, Fields fields);

    /** The inverse, from the fields that were not omitted. */
    public abstract P read(Fields fields, int rank);

    /** The lengths of part 2's levels before any omission. */
    public abstract int[] levelBits(P pmi);

    /** Writes those of the beams to a zero matrix of 2L x rank for each band. */
    abstract void coefficients(P pmi, List<ZMatrixRMaj> byBand);

    abstract Quantiser<P> quantiser(int rank, Kernels kernels);

    /** How many have a precoder. */
    int bands() {
        return shape.bands.size();
    }

    /** One for each band. */
    public List<ZMatrixRMaj> precoders(P pmi) {
        List<ZMatrixRMaj> precoders =
                Matrices.zeros(bands(), shape.beams.ports(), pmi.layers().size());
        Basis basis = bases.get();
        shape.beams.fill(pmi.beams(), basis);
        writePrecoders(pmi, basis, precoders);
        return precoders;
    }

    /** {@code basis} holds the report's beams. */
    void writePrecoders(P pmi, Basis basis, List<ZMatrixRMaj> precoders) {
        List<ZMatrixRMaj> x = COEFFICIENTS.of(
                new Size(bands(), shape.beams.coefficients(), pmi.layers().size()));
        x.forEach(ZMatrixRMaj::zero);
        coefficients(pmi, x);
        for (int band = 0; band < precoders.size(); band++) {
            basis.precoder(x.get(band), precoders.get(band));
        }
    }

    @Override
    public NrReport options() {
        return shape.options;
    }

    @Override
    public List<ZMatrixRMaj> precoders(Fields fields, int rank) {
        return Csi.perSample(shape.bands, precoders(read(fields, rank)));
    }

    /** The UEs of a thread share one search. A UE makes its whole report before the thread goes on to the next. */
    @Override
    public PmiFormat.Selector selector(ReportingUe ue, Kernels kernels) {
        Supplier<PmiFormat.Selector> search = searches.shaped(kernels);
        return (observation, rank, heldW1) -> search.get().select(observation, rank, heldW1);
    }

    /** Describes the RI and the CQIs, and returns the rank. */
    int rankAndCqi(Cursor cursor) {
        int rank = shape.ranks.get(cursor.field(NrLayout.RI, FieldKind.RI, shape.ranks.size()));
        NrLayout.firstCodeword(cursor, shape.options, shape.subbands);
        return rank;
    }
}
