package csiloop.bs.cell;

import csiloop.bs.traffic.FullBufferKind;
import csiloop.bs.traffic.Traffic;
import csiloop.bs.traffic.TrafficKind;
import csiloop.link.CqiTable;
import csiloop.link.Harq;
import csiloop.link.NrTables;
import csiloop.link.UserMode;
import csiloop.report.ModeKind;
import csiloop.report.scheme.Scheme;
import csiloop.settings.Kinds;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Supplier;

/** The {@code scheduler} and {@code traffic} sections of a scenario. */
public final class CellSettings {
    final Supplier<Scheduler> scheduler;

    /** The first-transmission error rate that the outer loop aims at, if it is on. */
    public final OptionalDouble targetBler;

    /** Empty unless UEs may share a subband. */
    final Optional<Pairing> pairing;

    final HarqProcesses.Limits harq;
    final HarqTiming harqTiming;
    final Precoding precoding;

    /** A CQI that stands in for every reported one. */
    final OptionalInt fixedCqi;

    /** Empty if the buffers are always full. */
    public final Optional<Traffic> traffic;

    /** Empty if the outer loop has the last word. */
    final Optional<McsPolicy> mcsPolicy;

    /** The same settings, with this policy. */
    public CellSettings(CellSettings others, McsPolicy policy) {
        scheduler = others.scheduler;
        targetBler = others.targetBler;
        pairing = others.pairing;
        harq = others.harq;
        harqTiming = others.harqTiming;
        precoding = others.precoding;
        fixedCqi = others.fixedCqi;
        traffic = others.traffic;
        mcsPolicy = Optional.of(policy);
    }

    public CellSettings(Section root, List<Scheme> schemes) {
        mcsPolicy = Optional.empty();
        Section settings = root.section("scheduler");
        Kinds.Choice<TrafficKind> model =
                Kinds.of(TrafficKind.class).choose(root.section("traffic"), "model", FullBufferKind.NAME);
        traffic = model.kind().read(model.name(), root.section("traffic"));
        boolean multiUser = UserMode.read(settings) == UserMode.MU;
        pairing = multiUser ? Optional.of(readPairing(settings, schemes)) : Optional.empty();
        Kinds.Choice<SchedulerKind> policy =
                Kinds.of(SchedulerKind.class).choose(settings, "policy", "proportional-fair");
        scheduler = policy.kind().read(policy.name(), settings);
        precoding = Precoding.read(settings, schemes);
        fixedCqi = settings.isDefaultWord("cqi", "reported")
                ? OptionalInt.empty()
                : OptionalInt.of(settings.integer("cqi", 1, 1, CqiTable.LEVELS));
        double usualBler = schemes.get(0)
                .context()
                .cqiTable()
                .nr()
                .map(NrTables::targetBler)
                .orElse(0.1);
        // Whoever fixes the CQI wants that MCS, and the loop would move it.
        targetBler = settings.flag("outer_loop", fixedCqi.isEmpty())
                ? OptionalDouble.of(
                        settings.quantity("target_bler", Unit.FRACTION, usualBler, Math.min(usualBler, 0.001), 0.5))
                : OptionalDouble.empty();
        harq = readHarq(settings);
        harqTiming = HarqTiming.read(settings);
        if (multiUser
                && !(policy.kind() instanceof ProportionalFair
                        && precoding instanceof Precoding.Reported
                        && fixedCqi.isEmpty())) {
            throw settings.refuse(
                    "mode", "mu needs the policy proportional-fair, with the precoders and CQIs as reported");
        }
    }

    private static Pairing readPairing(Section settings, List<Scheme> schemes) {
        ModeKind.Context context = schemes.get(0).context();
        if (schemes.stream().allMatch(Scheme::multiUser)) {
            return new CodewordPairing(settings.integer("max_users", 4, 2, 4), context.cqiTable());
        }
        if (schemes.stream().anyMatch(Scheme::multiUser)) {
            throw settings.refuse("mode", "mu needs mode nr for all UEs or for none");
        }
        int most = Math.max(
                2, Math.min(LayerPairing.MAX_LAYERS, context.precoders().ports()));
        return new LayerPairing(settings.integer("max_layers", most, 2, most), context.cqiTable());
    }

    /** No outcome takes effect sooner than this after its block. */
    public int shortestFeedbackSubframes() {
        return harqTiming.shortestFeedbackSubframes();
    }

    /** Whether the cells may be stepped at the same time. */
    public boolean cellsAreIndependent() {
        return mcsPolicy.isEmpty();
    }

    /** Of each UE. */
    public int harqProcesses() {
        return harqTiming instanceof HarqTiming.Asynchronous nr ? nr.processes() : Harq.ROUND_TRIP_SUBFRAMES;
    }

    /** The default drops are those of srsRAN's scheduler. */
    private static HarqProcesses.Limits readHarq(Section settings) {
        int retransmissions = settings.integer("max_retransmissions", 4, 0, 4);
        return retransmissions == 0
                ? new HarqProcesses.Limits(0, 0, 0)
                : new HarqProcesses.Limits(
                        retransmissions,
                        settings.integer("cancel_rank_drop", 1, 0, 7),
                        settings.integer("cancel_cqi_drop", 3, 0, CqiTable.LEVELS));
    }
}
