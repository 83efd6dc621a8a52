package csiloop.bs.host;

import csiloop.bs.RunPlan;
import csiloop.link.Payloads;
import csiloop.radio.Grid;
import csiloop.radio.LteBandwidth;
import csiloop.settings.InputException;
import csiloop.settings.Numerology;
import csiloop.settings.Settings;
import csiloop.v1.Feature;
import csiloop.v1.FeedbackScheme;
import csiloop.v1.FrequencyGrid;
import csiloop.v1.TestSetup;
import csiloop.wire.Capabilities;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Turns a tester's set-up into a scenario. The set-up comes from a peer, so it can name no file and no program. */
final class TestSetups {
    private static final Pattern KEY = Pattern.compile("[a-z][a-z_0-9]*");

    /** Words, numbers, and YAML's lists and maps of them. A dot stands only before a digit. */
    private static final Pattern VALUE = Pattern.compile("(?!.*\\.(\\D|$))[\\w ,:.\\[\\]{}\"'-]{1,1000}");

    private static final int MAX_SUBFRAMES = 100_000;

    private TestSetups() {}

    static Capabilities capabilities() {
        Capabilities ue = Capabilities.own();
        return new Capabilities(
                ue.codebooks(),
                ue.modes().stream().filter(mode -> !mode.equals("external")).collect(Collectors.toSet()),
                EnumSet.of(
                        Feature.FEATURE_RESTRICTION,
                        Feature.FEATURE_LABELLING,
                        Feature.FEATURE_SELECTION_RULES,
                        Feature.FEATURE_PART_PERIODS,
                        Feature.FEATURE_SUBBAND_GROUPS,
                        Feature.FEATURE_LTE_CODING,
                        Feature.FEATURE_SCHEME_CHANGE,
                        Feature.FEATURE_UPLINK,
                        Feature.FEATURE_HARQ));
    }

    static RunPlan plan(TestSetup setup) {
        require(setup.getSchemesCount() == 1 || setup.getSchemesCount() == 2, "needs one scheme or two");
        require(
                setup.getSubframes() > 0 && setup.getSubframes() <= MAX_SUBFRAMES,
                "needs 1 to " + MAX_SUBFRAMES + " subframes");
        require(setup.getGrid().getSubbandSamplesCount() > 0, "has no subbands");
        List<String> keys = new ArrayList<>(List.of(
                "duration=" + Numerology.LTE.format(setup.getSubframes()),
                "warmup=0s",
                "record.tables=false",
                "channel.model=rayleigh",
                "ue.per_cell=1",
                "bs.antennas=" + setup.getPorts(),
                "ue.antennas=" + setup.getUeAntennas(),
                "scheduler.max_retransmissions=" + setup.getMaxRetransmissions(),
                "scheduler.outer_loop=false",
                "feedback.delay=" + Numerology.LTE.format(setup.getDelaySubframes())));
        if (setup.getMaxRetransmissions() > 0) {
            keys.addAll(List.of("scheduler.cancel_rank_drop=0", "scheduler.cancel_cqi_drop=0"));
        }
        keys.addAll(carrier(setup));
        scheme(setup.getSchemes(0)).forEach((key, value) -> keys.add("feedback." + key + "=" + value));
        if (setup.getSchemesCount() == 2) {
            keys.add(scheme(setup.getSchemes(1)).entrySet().stream()
                    .map(entry -> entry.getKey() + ": " + entry.getValue())
                    .collect(Collectors.joining(
                            ", ", "timeline=[{at: " + Numerology.LTE.format(setup.getChangeSubframe()) + ", ", "}]")));
        }
        if (setup.getReportCodeRate() != 0) {
            keys.add("feedback.coding=lte");
            if (!setup.getSchemes(0).getMode().startsWith("pucch-")) {
                keys.add("feedback.code_rate=" + setup.getReportCodeRate());
            }
        }
        if (setup.getCodewordBits() != 0) {
            keys.addAll(List.of("uplink.streams=1", "uplink.bits=" + setup.getCodewordBits()));
        }
        RunPlan plan = RunPlan.of(Settings.empty().with(keys));
        Grid grid = Payloads.grid(setup.getGrid());
        require(
                plan.scenario().deployment().carrier().grid().subbands().equals(grid.subbands()),
                "has a grid that no carrier gives");
        return plan;
    }

    private static List<String> carrier(TestSetup setup) {
        FrequencyGrid grid = setup.getGrid();
        if (setup.getSchemesList().stream().anyMatch(scheme -> scheme.getMode().matches("pu[sc]ch-.*"))) {
            return LteBandwidth.ALL.stream()
                    .filter(bandwidth -> Math.abs(bandwidth.grid().occupiedHz() - grid.getOccupiedBandwidthHz()) < 1)
                    .map(bandwidth -> "carrier.bandwidth=" + bandwidth.megahertz() + "MHz")
                    .toList();
        }
        return List.of(
                "carrier.subbands=" + grid.getSubbandSamplesCount(),
                "carrier.samples_per_subband=" + grid.getSubbandSamples(0),
                "carrier.bandwidth=" + grid.getOccupiedBandwidthHz() / 0.9 + "Hz");
    }

    private static Map<String, String> scheme(FeedbackScheme scheme) {
        List<String> lacking = capabilities().lacking(Capabilities.neededFor(scheme, Numerology.LTE));
        require(lacking.isEmpty(), "needs " + String.join(" and ", lacking));
        Map<String, String> keys = new TreeMap<>(scheme.getCodebookParametersMap());
        keys.putAll(scheme.getModeParametersMap());
        keys.putAll(Map.of(
                "codebook", scheme.getCodebook(),
                "mode", scheme.getMode(),
                "ranks", scheme.getRanksList().toString(),
                "period", Numerology.LTE.format(scheme.getPeriodSubframes())));
        keys.forEach((key, value) -> require(
                KEY.matcher(key).matches() && VALUE.matcher(value).matches(), "has the unusable parameter " + key));
        return keys;
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new InputException("the set-up " + problem);
        }
    }
}
