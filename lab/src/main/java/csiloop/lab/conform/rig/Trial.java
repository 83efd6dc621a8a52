package csiloop.lab.conform.rig;

import csiloop.bs.RunPlan;
import csiloop.link.CqiTable;
import csiloop.link.Payloads;
import csiloop.radio.Grid;
import csiloop.report.scheme.SchemePlan;
import csiloop.settings.Numerology;
import csiloop.settings.Settings;
import csiloop.v1.Configuration;
import csiloop.v1.Feature;
import csiloop.v1.Hello;
import csiloop.wire.Capabilities;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The set-up of one session, from scenario keys. Only the schemes, the grid and the channel of the scenario are used: the
 * tester plays the other node itself.
 */
public record Trial(RunPlan plan, Configuration configuration) {
    private static final List<String> DEFAULTS =
            List.of("ue.per_cell=1", "warmup=0s", "duration=80ms", "channel.model=rayleigh");

    /** Keys are parted by semicolons, and later ones win. Outside LTE's modes and NR's carrier, the grid has 4 subbands of 2 samples. */
    public static Trial of(String keys) {
        List<String> all = new ArrayList<>(DEFAULTS);
        if (!keys.matches("(?s).*(mode=pu[sc]ch-|carrier\\.standard=nr).*")) {
            all.addAll(List.of("carrier.subbands=4", "carrier.samples_per_subband=2"));
        }
        Arrays.stream(keys.split(";"))
                .map(String::strip)
                .filter(key -> !key.isEmpty())
                .forEach(all::add);
        RunPlan plan = RunPlan.of(Settings.empty().with(all));
        Hello.Builder host = Hello.newBuilder();
        if (plan.scenario().numerology().isNr()) {
            host.addFeatures(Feature.FEATURE_NR_CARRIER);
        }
        return new Trial(
                plan,
                plan.configuration(IntStream.range(0, plan.ueCount()).boxed().toList(), true, host.build()));
    }

    /** The same, but the node is told something else. */
    public Trial told(UnaryOperator<Configuration.Builder> change) {
        return new Trial(plan, change.apply(configuration.toBuilder()).build());
    }

    public Capabilities needs() {
        return Capabilities.neededFor(configuration, ue -> schemes(ue).positions());
    }

    public SchemePlan schemes(int ue) {
        return plan.scenario().feedback().get(ue).plan();
    }

    public Grid grid() {
        return plan.scenario().deployment().carrier().grid();
    }

    public Numerology numerology() {
        return Payloads.numerology(configuration);
    }

    public int subframes() {
        return configuration.getSubframesPerDrop();
    }

    /** As the node was told it. */
    public CqiTable cqiTable() {
        return CqiTable.of(configuration);
    }
}
