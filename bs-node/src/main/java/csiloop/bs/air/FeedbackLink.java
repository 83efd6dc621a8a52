package csiloop.bs.air;

import csiloop.air.Impairments;
import csiloop.air.LossModel;
import csiloop.math.Draws;
import csiloop.math.RandomKey;
import csiloop.report.FieldLayout;
import csiloop.report.PackedReport;
import csiloop.settings.Numerology;
import java.util.BitSet;
import java.util.Optional;

/** The way from one UE to its cell, in one drop. */
public final class FeedbackLink {
    /** A report that will arrive, in the first uplink subframe after its delay, with its bits as they will be received. */
    public record Arrival(int subframe, PackedReport report) {}

    private final int ue;
    private final RandomKey key;
    private final Numerology numerology;
    private final String errorPurpose;
    private boolean bad;
    private boolean begun;
    private int lastSubframe;

    public FeedbackLink(int ue, RandomKey key, Numerology numerology) {
        this(ue, key, numerology, "bit-errors");
    }

    private FeedbackLink(int ue, RandomKey key, Numerology numerology, String errorPurpose) {
        this.numerology = numerology;
        this.ue = ue;
        this.key = key;
        this.errorPurpose = errorPurpose;
    }

    /** Codewords are lost and delayed together with the CSI of the same subframe, and have bit errors of their own. */
    public static FeedbackLink forCodewords(int ue, RandomKey key) {
        return new FeedbackLink(ue, key, Numerology.LTE, "codeword-errors");
    }

    /**
     * Carries a report, or loses it. Call it in the order of measuring; one that comes out of turn counts as the next.
     *
     * @param layout the report's fields as the UE sent them
     */
    public Optional<Arrival> carry(
            int measuredSubframe, PackedReport report, FieldLayout layout, Impairments impairments) {
        if (loses(measuredSubframe, impairments.loss()) || impairments.outage()) {
            return Optional.empty();
        }
        int most = impairments.jitterSubframes();
        int jitter = most == 0 ? 0 : key.draws("jitter", ue, measuredSubframe).below(most + 1);
        BitSet spared = layout.bitsOutside(impairments.errorFields());
        return Optional.of(new Arrival(
                numerology.nextUplink(measuredSubframe + impairments.delaySubframes() + jitter),
                impairments.bits().carry(report, spared, key.draws(errorPurpose, ue, measuredSubframe))));
    }

    private boolean loses(int subframe, LossModel model) {
        double badChance = begun ? model.badChance(bad, Math.max(1, subframe - lastSubframe)) : model.badShare();
        begun = true;
        lastSubframe = subframe;
        Draws draws = key.draws("loss", ue, subframe);
        bad = draws.chance(badChance);
        return draws.chance(bad ? model.badLoss() : model.goodLoss());
    }
}
