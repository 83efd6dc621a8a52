package csiloop.scenario;

import csiloop.air.Impairments;
import csiloop.link.UserMode;
import csiloop.report.scheme.Scheme;
import csiloop.settings.Numerology;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Every section but {@code scheduler} and {@code traffic}, which the BS reads for itself.
 *
 * @param feedback by UE id
 * @param pacing present in real time
 * @param tables whether to write a row for each report and each block
 */
public record Scenario(
        int warmupSubframes,
        int measuredSubframes,
        Deployment deployment,
        List<Scheme> schemes,
        List<UeFeedback> feedback,
        Optional<UplinkPlan> uplink,
        boolean multiUser,
        boolean tables,
        Optional<Pacing> pacing) {
    private static final int MAX_SUBFRAMES = 1_000_000_000;

    public static Scenario read(Section root) {
        CarrierReader.setNumerology(root);
        root.integer("version", 1, 1, 1);
        // Read here too, so that it stands near the top of the resolved scenario.
        Deployment.readSeed(root);
        int measured = readMeasured(root);
        int warmup = readWarmup(root);
        Optional<Pacing> pacing = Pacing.read(root);
        Deployment deployment = Deployment.read(root);

        List<UeGroup> groups = UeGroup.readAll(root);
        List<TimelineEntry> timeline =
                TimelineEntry.readAll(root, deployment.ues().size());
        if (root.has("uplink") && deployment.cells() > 1) {
            throw root.refuse("uplink", "needs a single cell, since the uplink has no interference between cells");
        }
        if (root.has("uplink") && root.numerology().isNr()) {
            throw root.refuse(
                    "uplink", "needs carrier.standard: generic, since NR's uplink carries only reports and ACKs here");
        }
        boolean multiUser =
                root.section("scheduler").has("mode") && UserMode.read(root.section("scheduler")) == UserMode.MU;
        FeedbackReader reader = new FeedbackReader(deployment, root.has("uplink"), multiUser);
        List<UeFeedback> feedback = groups.stream()
                .flatMap(group -> reader.read(group, timeline).stream())
                .sorted(Comparator.comparingInt(ue -> ue.plan().ue()))
                .toList();
        if (pacing.isPresent() && feedback.stream().anyMatch(UeFeedback::measuresAhead)) {
            throw root.refuse(
                    "clock",
                    "realtime needs a feedback delay of at least "
                            + root.numerology().format(1) + ", since no report can come before its subframe");
        }
        timeline.forEach(entry -> entry.check(warmup + measured));
        Optional<UplinkPlan> uplink = root.has("uplink")
                ? Optional.of(UplinkPlan.read(root, deployment, groups, feedback))
                : Optional.empty();

        boolean tables = root.section("record").flag("tables", true);
        return new Scenario(
                warmup, measured, deployment, reader.schemes(), feedback, uplink, multiUser, tables, pacing);
    }

    /** Whether any UE sends CSI, without which it is sent no data. */
    public boolean hasDownlink() {
        return schemes.stream().anyMatch(scheme -> !scheme.mode().fieldKinds().isEmpty());
    }

    /** Whether what one UE is sent can disturb another. */
    public boolean hasInterference() {
        return multiUser || deployment.cells() > 1;
    }

    /** For how many consecutive seeds no two runs share channel data: at least 1, and {@link Long#MAX_VALUE} for models. */
    public long disjointSeeds() {
        return deployment.ues().stream()
                .mapToLong(ue -> ue.channel().disjointSeeds())
                .min()
                .orElseThrow();
    }

    /** The subframe by which the first report of every UE can have reached its cell. */
    public int firstReportsSubframe() {
        return feedback.stream()
                .mapToInt(ue -> {
                    Impairments link = ue.impairments().at(0);
                    int measured = ue.plan().start().at(0).ue().firstSubframe();
                    return numerology().nextUplink(measured + link.delaySubframes() + link.jitterSubframes());
                })
                .max()
                .orElseThrow();
    }

    /** The time that the slowest predictor needs before its first prediction. */
    public int learningSubframes() {
        return feedback.stream()
                .mapToInt(ue -> ue.plan()
                        .start()
                        .prediction(0)
                        .learningSubframes(ue.plan().antennas()))
                .max()
                .orElseThrow();
    }

    static int readMeasured(Section root) {
        return root.subframes("duration", Unit.S, root.numerology().subframesOfMs(2000), 1, MAX_SUBFRAMES);
    }

    static int readWarmup(Section root) {
        return root.subframes("warmup", root.numerology().subframesOfMs(100), 0, MAX_SUBFRAMES);
    }

    public Numerology numerology() {
        return deployment.carrier().numerology();
    }

    public int subframesPerDrop() {
        return warmupSubframes + measuredSubframes;
    }

    /** No report can take effect sooner than this after the subframe that it describes. */
    public int shortestDelaySubframes() {
        return feedback.stream()
                .mapToInt(UeFeedback::shortestDelaySubframes)
                .min()
                .orElseThrow();
    }
}
