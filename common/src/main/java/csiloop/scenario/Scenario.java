package csiloop.scenario;

import csiloop.air.Impairments;
import csiloop.link.CqiTable;
import csiloop.link.Harq;
import csiloop.report.ReportingUe;
import csiloop.report.Scheme;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.List;

/**
 * Every section but {@code scheduler}, which the BS reads for itself.
 *
 * @param feedback by UE id
 * @param tables whether to write a row for each report and each block
 */
public record Scenario(
        int warmupSubframes,
        int measuredSubframes,
        Deployment deployment,
        List<Scheme> schemes,
        List<UeFeedback> feedback,
        boolean tables) {
    private static final int MAX_SUBFRAMES = 1_000_000_000;

    public static Scenario read(Section root) {
        root.integer("version", 1, 1, 1);
        // Read here too, so that it stands near the top of the resolved scenario.
        Deployment.readSeed(root);
        int measured = root.subframes("duration", Unit.S, 2000, 1, MAX_SUBFRAMES);
        int warmup = root.subframes("warmup", 100, 0, MAX_SUBFRAMES);
        root.choice("clock", "lockstep", List.of("lockstep"));
        root.choice("transport", "tcp", List.of("tcp"));
        Deployment deployment = Deployment.read(root);

        Section settings = root.section("feedback");
        int ueAntennas = deployment.ues().get(0).antennas();
        Scheme scheme = Scheme.read(
                settings, deployment.carrier().grid(), CqiTable.STANDARD, deployment.bsAntennas(), ueAntennas);
        Impairments impairments = Impairments.read(settings, scheme.mode().fieldKinds());
        // UEs take turns within the period. None starts at subframe 0, which a UE that measures ahead would miss.
        int period = scheme.context().periodSubframes();
        List<UeFeedback> feedback = deployment.ues().stream()
                .map(ue ->
                        new UeFeedback(new ReportingUe(ue.id(), ue.antennas(), 1 + ue.id() % period), 0, impairments))
                .toList();
        // Opened here only for its place in the resolved scenario.
        root.section("scheduler");
        boolean tables = root.section("record").flag("tables", true);
        return new Scenario(warmup, measured, deployment, List.of(scheme), feedback, tables);
    }

    public int subframesPerDrop() {
        return warmupSubframes + measuredSubframes;
    }

    public Scheme scheme(int ue) {
        return schemes.get(feedback.get(ue).scheme());
    }

    /** Whether the UE's Uplink of this subframe may hold a report. */
    public boolean reportsIn(int ue, int subframe) {
        UeFeedback plan = feedback.get(ue);
        int measured = plan.measuredIn(subframe);
        return measured < subframesPerDrop() && scheme(ue).mode().due(plan.ue(), measured);
    }

    /**
     * How far the BS may run ahead: it needs the Uplink of subframe m before subframe m plus this, which is when the
     * first report or outcome in it can take effect.
     */
    public int lookAheadSubframes() {
        int delay = feedback.stream()
                .mapToInt(ue -> ue.impairments().delaySubframes())
                .min()
                .orElseThrow();
        return Math.max(1, Math.min(delay, Harq.ROUND_TRIP_SUBFRAMES));
    }
}
