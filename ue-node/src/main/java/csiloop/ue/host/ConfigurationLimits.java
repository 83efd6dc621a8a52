package csiloop.ue.host;

import csiloop.air.UeRadio;
import csiloop.link.CqiTable;
import csiloop.link.Payloads;
import csiloop.scenario.Deployment;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import csiloop.uplink.EffectiveChannel;
import csiloop.v1.CodebookRank;
import csiloop.v1.CodewordTable;
import csiloop.v1.Configuration;
import csiloop.v1.FeedbackScheme;
import csiloop.v1.PmiField;
import csiloop.v1.UeConfiguration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Refuses a peer's Configuration before anything is built from it. A few bytes of it can claim gigabytes, or name a file.
 */
public final class ConfigurationLimits {
    private static final int MAX_SAMPLES = 1 << 16;
    private static final int MAX_PORTS = 1024;
    private static final int MAX_UES = 4096;
    private static final int MAX_ANTENNAS = 8;
    private static final int MAX_SCHEMES = 4096;
    private static final int MAX_PARAMETERS = 64;
    private static final int MAX_PRECODERS = 1 << 20;
    private static final int MAX_CODEWORDS = 4096;

    /** For the scenario, and for the parameters of all schemes together. */
    private static final int MAX_TEXT_CHARS = 3 << 20;

    private ConfigurationLimits() {}

    /** Returns the deployment of its scenario, if any. Throws an {@link InputException} unless a UE host in this JVM can hold it. */
    public static Optional<Deployment> check(Configuration configuration) {
        return check(configuration, Runtime.getRuntime().maxMemory());
    }

    static Optional<Deployment> check(Configuration configuration, long heapBytes) {
        checkSizes(configuration);
        configuration.getUesList().forEach(ue -> checkReferences(ue, configuration));
        checkCqi(configuration);
        Footprint footprint = new Footprint(configuration, heapBytes);
        footprint.addDevices();
        Optional<Deployment> deployment =
                configuration.getScenario().isEmpty() ? Optional.empty() : Optional.of(deployment(configuration));
        deployment.ifPresent(footprint::addChannels);
        return deployment;
    }

    /** The part that matters to one who only reads the reports, and so never looks at the scenario. */
    public static void checkForReading(Configuration configuration) {
        checkSizes(configuration);
        new Footprint(configuration, Runtime.getRuntime().maxMemory()).addReaders();
    }

    private static void checkSizes(Configuration configuration) {
        within("the number of frequency samples", Footprint.samples(configuration), 1, MAX_SAMPLES);
        require(!configuration.getGrid().getSubbandSamplesList().contains(0), "a subband has no samples");
        double bandwidthHz = configuration.getGrid().getOccupiedBandwidthHz();
        require(bandwidthHz >= 0 && Double.isFinite(bandwidthHz), "the bandwidth is negative or not finite");
        within("the number of ports", configuration.getPorts(), 1, MAX_PORTS);
        within("the number of UEs", configuration.getUesCount(), 0, MAX_UES);
        within("the number of schemes", configuration.getSchemesCount(), 0, MAX_SCHEMES);
        within("the number of codeword tables", configuration.getCodewordTablesCount(), 0, MAX_SCHEMES);
        Set<Integer> ids = new HashSet<>();
        for (UeConfiguration ue : configuration.getUesList()) {
            require(ids.add(ue.getUe()), "UE " + ue.getUe() + " is listed twice");
            within("the number of antennas of UE " + ue.getUe(), ue.getAntennas(), 1, MAX_ANTENNAS);
        }
        long chars = 0;
        for (FeedbackScheme scheme : configuration.getSchemesList()) {
            checkScheme(scheme, configuration.getPorts());
            chars += chars(scheme.getCodebookParametersMap())
                    + chars(scheme.getModeParametersMap())
                    + chars(scheme.getPrediction().getParametersMap());
        }
        within("the length of all parameters", chars, 0, MAX_TEXT_CHARS);
        for (CodewordTable table : configuration.getCodewordTablesList()) {
            within("the number of uplink streams", table.getStreams(), 1, EffectiveChannel.MAX_STREAMS);
            int codewords = table.getCodewordsCount() / (2 * configuration.getPorts() * table.getStreams());
            within("the number of codewords", codewords, 1, MAX_CODEWORDS);
            require(finite(table.getCodewordsList()), "a codeword is not finite");
        }
    }

    private static long chars(Map<String, String> parameters) {
        within("the number of a scheme's parameters", parameters.size(), 0, MAX_PARAMETERS);
        return parameters.entrySet().stream()
                .mapToLong(entry -> entry.getKey().length() + entry.getValue().length())
                .sum();
    }

    private static void checkScheme(FeedbackScheme scheme, int ports) {
        int previous = 0;
        for (int rank : scheme.getRanksList()) {
            within("a rank", rank, 1, Math.min(MAX_ANTENNAS, ports));
            require(rank > previous, "a scheme's ranks do not rise");
            previous = rank;
        }
        Set<Integer> ranks = new HashSet<>();
        for (CodebookRank table : scheme.getTableList()) {
            within("the rank of a table", table.getRank(), 1, MAX_ANTENNAS);
            require(ranks.add(table.getRank()), "a scheme has two tables of rank " + table.getRank());
            within("the number of PMI fields", table.getFieldsCount(), 0, MAX_PARAMETERS);
            long precoders = 1;
            for (PmiField field : table.getFieldsList()) {
                precoders *= Integer.toUnsignedLong(field.getValues());
                within("the number of precoders of rank " + table.getRank(), precoders, 1, MAX_PRECODERS);
            }
            require(finite(table.getPrecodersList()), "a precoder is not finite");
        }
    }

    private static void checkReferences(UeConfiguration ue, Configuration configuration) {
        within("the scheme of UE " + ue.getUe(), ue.getScheme(), 0, configuration.getSchemesCount() - 1);
        if (ue.hasUplink()) {
            int table = ue.getUplink().getTable();
            within("the codeword table of UE " + ue.getUe(), table, 0, configuration.getCodewordTablesCount() - 1);
            within(
                    "the number of uplink streams of UE " + ue.getUe(),
                    configuration.getCodewordTables(table).getStreams(),
                    1,
                    Math.min(ue.getAntennas(), configuration.getPorts()));
        }
    }

    private static void checkCqi(Configuration configuration) {
        require(finite(configuration.getCqiThresholdsDbList()), "a CQI threshold is not finite");
        require(
                configuration.getCqiCurvesList().stream()
                        .allMatch(curve -> curve.getBeta() > 0 && Double.isFinite(curve.getBeta())),
                "the beta of a CQI curve is not a positive number");
        try {
            CqiTable.of(configuration);
            Payloads.numerology(configuration);
        } catch (IllegalArgumentException | InputException e) {
            throw new InputException("in the Configuration, " + e.getMessage(), e);
        }
    }

    /** The sizes that were checked are those of the message, so the scenario may not have others. */
    private static Deployment deployment(Configuration configuration) {
        within("the length of the scenario", configuration.getScenario().length(), 0, MAX_TEXT_CHARS);
        Deployment deployment = Deployment.read(Settings.ofText(configuration.getScenario(), "the BS's scenario")
                .withoutFiles()
                .read());
        require(
                deployment.bsAntennas().ports() == configuration.getPorts()
                        && deployment.carrier().grid().samples() == Footprint.samples(configuration),
                "the ports or the grid differ from those of the scenario");
        require(
                deployment.carrier().numerology().equals(Payloads.numerology(configuration)),
                "the carrier's slots differ from those of the scenario");
        List<UeRadio> ues = deployment.ues();
        for (UeConfiguration ue : configuration.getUesList()) {
            require(
                    ue.getUe() >= 0
                            && ue.getUe() < ues.size()
                            && ues.get(ue.getUe()).antennas() == ue.getAntennas(),
                    "the scenario has no UE " + ue.getUe() + " with " + ue.getAntennas() + " antennas");
        }
        return deployment;
    }

    private static boolean finite(List<Double> values) {
        return values.stream().allMatch(Double::isFinite);
    }

    /** The protocol's numbers are unsigned. */
    private static void within(String what, int value, int min, int max) {
        within(what, Integer.toUnsignedLong(value), min, max);
    }

    private static void within(String what, long value, int min, int max) {
        require(value >= min && value <= max, what + " is " + value + ", and must be from " + min + " to " + max);
    }

    private static void require(boolean condition, String fault) {
        if (!condition) {
            throw new InputException("in the Configuration, " + fault);
        }
    }
}
