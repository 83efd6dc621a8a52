package csiloop.report.type2;

import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.report.Csi;
import csiloop.report.basic.PmiFormat;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The search of both Type II codebooks: it finds the eigenvectors, chooses the beams, and has the format quantise their coefficients.
 * One thread owns it, and the precoders that it selects hold until it next selects at that rank.
 */
final class CombiningSearch<P extends CombiningFormat.Indices> implements PmiFormat.Selector {
    private record OfRank<P>(
            CombiningFormat.Quantiser<P> quantiser,
            List<ZMatrixRMaj> layers,
            List<ZMatrixRMaj> byBand,
            List<ZMatrixRMaj> bySample) {}

    private final CombiningFormat<P> format;
    private final BeamSet beams;
    private final Targets.Finder finder;
    private final Map<Integer, OfRank<P>> byRank = new HashMap<>();
    private final Basis basis;
    private final double[] beamPowers;

    /** For each layer, its coefficients and the beams that they are of. Several ranks of a report often have the same beams. */
    private final List<ZMatrixRMaj> coefficients;

    private final BeamSet.@Nullable Choice[] projectedOn;
    private @Nullable Observation measured;
    private @Nullable Targets targets;

    CombiningSearch(CombiningFormat<P> format, Targets.Finder finder, Kernels kernels) {
        this.format = format;
        this.finder = finder;
        CombiningFormat.Shape shape = format.shape;
        beams = shape.beams();
        basis = beams.newBasis();
        beamPowers = new double[beams.grid().numCols];
        coefficients =
                Matrices.zeros(Collections.max(shape.ranks()), shape.bands().size(), beams.coefficients());
        projectedOn = new BeamSet.Choice[coefficients.size()];
        for (int rank : shape.ranks()) {
            List<ZMatrixRMaj> byBand = Matrices.zeros(shape.bands().size(), beams.ports(), rank);
            byRank.put(
                    rank,
                    new OfRank<>(
                            format.quantiser(rank, kernels),
                            coefficients.subList(0, rank),
                            byBand,
                            Csi.perSample(shape.bands(), byBand)));
        }
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public PmiFormat.Pmi select(Observation observation, int rank, OptionalInt heldW1) {
        // All ranks of one report share the targets.
        if (observation != measured || targets == null) {
            measured = observation;
            targets = finder.find(observation.h());
            Arrays.fill(projectedOn, null);
        }
        targets.sumBeamPowers(rank, beamPowers);
        BeamSet.Choice choice = beams.strongest(beamPowers);
        beams.fill(choice, basis);
        for (int layer = 0; layer < rank; layer++) {
            if (!choice.equals(projectedOn[layer])) {
                targets.project(layer, basis, coefficients.get(layer));
                projectedOn[layer] = choice;
            }
        }
        OfRank<P> own = Objects.requireNonNull(byRank.get(rank));
        P pmi = own.quantiser.quantise(choice, own.layers);
        format.writePrecoders(pmi, basis, own.byBand);
        return new PmiFormat.Pmi(rank, 0, own.bySample, fields -> format.write(pmi, fields));
    }
}
