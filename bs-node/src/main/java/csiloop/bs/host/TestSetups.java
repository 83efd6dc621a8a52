package csiloop.bs.host;

import csiloop.bs.RunPlan;
import csiloop.link.Payloads;
import csiloop.radio.Grid;
import csiloop.radio.LteBandwidth;
import csiloop.radio.NrGrid;
import csiloop.report.scheme.SchemeMessages;
import csiloop.settings.InputException;
import csiloop.settings.Numerology;
import csiloop.settings.Settings;
import csiloop.settings.TddPattern;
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
                        Feature.FEATURE_HARQ,
                        Feature.FEATURE_NR_CARRIER,
                        Feature.FEATURE_NR_TWO_PARTS,
                        Feature.FEATURE_NR_CRI,
                        Feature.FEATURE_NR_CODING,
                        Feature.FEATURE_REPORT_CRC,
                        Feature.FEATURE_LINK_SYMBOLS));
    }

    static RunPlan plan(TestSetup setup) {
        require(setup.getSchemesCount() == 1 || setup.getSchemesCount() == 2, "needs one scheme or two");
        require(
                setup.getSubframes() > 0 && setup.getSubframes() <= MAX_SUBFRAMES,
                "needs 1 to " + MAX_SUBFRAMES + " subframes");
        require(setup.getGrid().getSubbandSamplesCount() > 0, "has no subbands");
        require(
                setup.getReportCodeRate() == 0 || setup.getNrReportCodeRate() == 0,
                "has the code rates of both LTE and NR");
        require(
                !setup.getReportCrc() || (setup.getReportCodeRate() == 0 && setup.getNrReportCodeRate() == 0),
                "has report_crc beside a code rate");
        Numerology numerology = setup.hasNrCarrier() ? Payloads.numerology(setup.getNrCarrier()) : Numerology.LTE;
        List<String> keys = new ArrayList<>(List.of(
                "duration=" + numerology.format(setup.getSubframes()),
                "warmup=0s",
                "record.tables=false",
                "channel.model=rayleigh",
                "ue.per_cell=1",
                "bs.antennas=" + setup.getPorts(),
                "ue.antennas=" + setup.getUeAntennas(),
                "scheduler.max_retransmissions=" + setup.getMaxRetransmissions(),
                "scheduler.outer_loop=false",
                "feedback.delay=" + numerology.format(setup.getDelaySubframes())));
        if (setup.getMaxRetransmissions() > 0) {
            keys.addAll(List.of("scheduler.cancel_rank_drop=0", "scheduler.cancel_cqi_drop=0"));
        }
        keys.addAll(setup.hasNrCarrier() ? nrCarrier(setup, numerology) : carrier(setup));
        scheme(setup.getSchemes(0), numerology).forEach((key, value) -> keys.add("feedback." + key + "=" + value));
        if (setup.getSchemesCount() == 2) {
            keys.add(scheme(setup.getSchemes(1), numerology).entrySet().stream()
                    .map(entry -> entry.getKey() + ": " + entry.getValue())
                    .collect(Collectors.joining(
                            ", ", "timeline=[{at: " + numerology.format(setup.getChangeSubframe()) + ", ", "}]")));
        }
        keys.addAll(coding(setup));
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

    private static List<String> coding(TestSetup setup) {
        double lteRate = setup.getReportCodeRate();
        double nrRate = setup.getNrReportCodeRate();
        String coding = lteRate != 0 ? "lte" : nrRate != 0 ? "nr" : setup.getReportCrc() ? "crc" : "none";
        List<String> keys = new ArrayList<>(List.of("feedback.coding=" + coding));
        if (setup.hasLinkSymbols()) {
            keys.add("feedback.link_symbols=" + setup.getLinkSymbols().getSymbols());
            keys.add("feedback.part1_share=" + setup.getLinkSymbols().getPart1Share());
        } else if (nrRate != 0
                || (lteRate != 0 && !setup.getSchemes(0).getMode().startsWith("pucch-"))) {
            keys.add("feedback.code_rate=" + (lteRate + nrRate));
        }
        return keys;
    }

    private static List<String> nrCarrier(TestSetup setup, Numerology numerology) {
        FrequencyGrid grid = setup.getGrid();
        int prbs = Payloads.grid(grid).samples();
        NrGrid.Bandwidth bandwidth = NrGrid.bandwidths(numerology.spacingKhz()).stream()
                .filter(each -> each.prbs() == prbs)
                .findFirst()
                .orElseThrow(() ->
                        new InputException("the set-up has " + prbs + " PRBs, which no NR carrier of its spacing has"));
        List<String> keys = new ArrayList<>(List.of(
                "carrier.standard=nr",
                "carrier.subcarrier_spacing=" + numerology.spacingKhz() + "kHz",
                "carrier.frequency=" + (bandwidth.frequencyRange() == 1 ? "3.5GHz" : "28GHz"),
                "carrier.bandwidth=" + bandwidth.megahertz() + "MHz",
                "scheduler.mcs_table=" + setup.getNrCarrier().getMcsTable()));
        if (grid.getSubbandSamplesCount() > 1) {
            keys.add("carrier.subband_size=" + grid.getSubbandSamples(0));
        }
        numerology.tdd().ifPresent(tdd -> {
            keys.add("carrier.tdd=" + tdd.slots());
            if (tdd.slots().contains("S")) {
                int down = tdd.specialDownlinkSymbols();
                int up = tdd.specialUplinkSymbols();
                keys.add("carrier.special_slot=" + List.of(down, TddPattern.SYMBOLS - down - up, up));
            }
        });
        return keys;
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

    private static Map<String, String> scheme(FeedbackScheme scheme, Numerology numerology) {
        List<String> lacking = capabilities().lacking(Capabilities.neededFor(scheme, numerology));
        require(lacking.isEmpty(), "needs " + String.join(" and ", lacking));
        Map<String, String> keys = new TreeMap<>(scheme.getCodebookParametersMap());
        keys.putAll(SchemeMessages.modeKeys(scheme));
        keys.putAll(Map.of(
                "codebook", scheme.getCodebook(),
                "mode", scheme.getMode(),
                "ranks", scheme.getRanksList().toString(),
                "period", numerology.format(scheme.getPeriodSubframes())));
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
