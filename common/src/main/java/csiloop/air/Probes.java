package csiloop.air;

import csiloop.link.Observation;
import csiloop.link.Payloads;
import csiloop.math.Draws;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import csiloop.prediction.Prediction;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.v1.Allocation;
import csiloop.v1.ChannelSamples;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.PrecodedSpan;
import csiloop.v1.PrecoderTruth;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;

/** Samples of one UE's true channel, for the record. Their eigenvectors cost more than the rest of the loop, so there are few. */
public final class Probes {
    /** Of a report's subbands, about one in this many is probed. */
    private static final int SPACING = 10;

    /** With more UEs, a random share of the reports is probed, so that there are as many probes as with this many. */
    private static final int PROBED_UES = 10;

    /** The same for the error of prediction. */
    private static final int SCORED_UES = 3;

    private final UeAir air;
    private final int ue;
    private final int uesInRun;
    private final boolean hasNeighbours;
    private final Grid grid;
    private final RandomKey key;
    private final Kernels kernels;

    Probes(UeAir air, int ue, int uesInRun, boolean hasNeighbours, Grid grid, RandomKey key, Kernels kernels) {
        this.kernels = kernels;
        this.air = air;
        this.ue = ue;
        this.uesInRun = uesInRun;
        this.hasNeighbours = hasNeighbours;
        this.grid = grid;
        this.key = key;
    }

    /** The UE whose {@link #moment} is taken in a subframe. */
    public static int ueOfMoment(RandomKey key, int uesInRun, int subframe) {
        return key.draws("ue-of-moment", 0, subframe).below(uesInRun);
    }

    public ChannelSamples moment(int subframe) {
        int subband = key.draws("moment", ue, subframe).below(grid.subbands().size());
        Band band = grid.subbands().get(subband);
        return Payloads.samples(ue, air.exact(subframe, band), band);
    }

    /** The truth behind the report on a subframe. It has nothing of the times from {@code endSubframe} on, which a trace may lack. */
    public MeasurementTruth ofReport(int subframe, Prediction prediction, int endSubframe) {
        Observation exact = air.exact(subframe);
        MeasurementTruth.Builder truth =
                MeasurementTruth.newBuilder().setUe(ue).setSnr(exact.h().meanPower(kernels) / exact.noise());
        int subbands = grid.subbands().size();
        Draws draws = key.draws("probe", ue, subframe);
        int first = draws.below(subbands);
        boolean probed = draws.chance((double) PROBED_UES / uesInRun);
        int horizon = prediction.target(subframe, 0);
        // It is drawn with any predictor, so that all are scored on the same reports.
        int target = prediction.target(subframe, draws.below(prediction.intervals()));
        int described = prediction.holds() ? subframe : target;
        if (probed && described < endSubframe) {
            for (int step = 0; step == 0 || step + SPACING / 2 <= subbands; step += SPACING) {
                Band band = grid.subbands().get((first + step) % subbands);
                truth.addProbes(Payloads.samples(
                        ue, prediction.holds() ? exact : air.foreseen(subframe, described, band), band));
            }
        }
        if (prediction.horizonSubframes().isPresent()
                && horizon < endSubframe
                && draws.chance((double) SCORED_UES / uesInRun)) {
            int sample = draws.below(grid.samples());
            Band band = new Band(sample, sample + 1);
            truth.setAtHorizon(Payloads.samples(ue, air.foreseen(subframe, horizon, band), band));
        }
        return truth.build();
    }

    /** That truth with the channel that the report was chosen for, if it is to be scored. */
    public static MeasurementTruth scored(MeasurementTruth truth, Observation selectedOn) {
        int sample = truth.getAtHorizon().getFirstSample();
        return truth.hasAtHorizon()
                ? truth.toBuilder()
                        .setSelectedOn(Payloads.samples(truth.getUe(), selectedOn, new Band(sample, sample + 1)))
                        .build()
                : truth;
    }

    /** How well the precoders that lie in one subband suit the channel there. Not every allocation is probed. */
    public Optional<PrecoderTruth> ofPrecoders(int subframe, Allocation allocation) {
        if (hasNeighbours && !key.draws("probe-of-use", ue, subframe).chance((double) PROBED_UES / uesInRun)) {
            return Optional.empty();
        }
        Band subband = grid.subbands().get(subframe % grid.subbands().size());
        List<ZMatrixRMaj> used = new ArrayList<>();
        for (PrecodedSpan span : allocation.getSpansList()) {
            int samples = Math.min(subband.end(), span.getFirstSample() + span.getSamples())
                    - Math.max(subband.first(), span.getFirstSample());
            if (samples > 0) {
                used.addAll(Collections.nCopies(samples, Payloads.precoder(span, allocation.getRank())));
            }
        }
        return used.isEmpty()
                ? Optional.empty()
                : Optional.of(PrecoderTruth.newBuilder()
                        .setUe(ue)
                        .setSgcs(PrecoderFit.sgcs(air.exact(subframe, subband).h(), subband, used, kernels))
                        .build());
    }
}
