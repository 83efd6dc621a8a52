package csiloop.lab.conform.bs;

import csiloop.lab.conform.rig.CaseFailure;
import csiloop.link.Payloads;
import csiloop.report.nr.NrKind;
import csiloop.settings.Numerology;
import csiloop.v1.CodebookRank;
import csiloop.v1.Configuration;
import csiloop.v1.FeedbackScheme;
import csiloop.v1.NrCarrier;
import csiloop.v1.TddPattern;
import csiloop.v1.UeConfiguration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Holds a BS's Configuration against its set-up. CQI thresholds, first reports and the uplink's terms are the BS's to choose. */
final class ConfigurationCheck {
    private static final double ENTRY_TOLERANCE = 1e-6;

    private ConfigurationCheck() {}

    static void require(Configuration wanted, Configuration told) {
        BiConsumer<String, Function<Configuration, Object>> same =
                (field, value) -> CaseFailure.requireEqual(place(field), value.apply(wanted), value.apply(told));
        same.accept("cells", Configuration::getCellsList);
        same.accept("total_cells", Configuration::getTotalCells);
        same.accept("drops", Configuration::getDrops);
        same.accept("subframes_per_drop", Configuration::getSubframesPerDrop);
        same.accept("ports", Configuration::getPorts);
        same.accept("grid.subband_samples", each -> each.getGrid().getSubbandSamplesList());
        same.accept(
                "grid.occupied_bandwidth_hz", each -> Math.round(each.getGrid().getOccupiedBandwidthHz()));
        same.accept("nr_carrier", each -> each.hasNrCarrier() ? text(each.getNrCarrier()) : "none");
        same.accept("cqi_thresholds_db (their count)", Configuration::getCqiThresholdsDbCount);
        same.accept("schemes (their count)", Configuration::getSchemesCount);
        same.accept(
                "ues (their ids)",
                each -> each.getUesList().stream().map(UeConfiguration::getUe).toList());
        same.accept("ues[0].antennas", each -> each.getUes(0).getAntennas());
        same.accept("ues[0].scheme", each -> each.getUes(0).getScheme());
        same.accept("ues[0].measures_ahead", each -> each.getUes(0).getMeasuresAhead());
        same.accept(
                "ues[0].correlation_window_subframes", each -> each.getUes(0).getCorrelationWindowSubframes());
        same.accept("ues[0].report_code_rate", each -> each.getUes(0).getReportCodeRate());
        same.accept("ues[0].nr_report_code_rate", each -> each.getUes(0).getNrReportCodeRate());
        same.accept("ues[0].report_crc", each -> each.getUes(0).getReportCrc());
        same.accept(
                "ues[0].link_symbols.symbols",
                each -> each.getUes(0).getLinkSymbols().getSymbols());
        same.accept(
                "ues[0].link_symbols.part1_share",
                each -> each.getUes(0).getLinkSymbols().getPart1Share());
        same.accept("ues[0].uplink (its presence)", each -> each.getUes(0).hasUplink());
        List<Double> thresholds = told.getCqiThresholdsDbList();
        CaseFailure.requireEqual(
                place("cqi_thresholds_db"), thresholds.stream().sorted().toList(), thresholds);
        long first = Integer.toUnsignedLong(told.getUes(0).getFirstReportSubframe());
        Numerology numerology = Payloads.numerology(wanted);
        int pattern = numerology.patternSubframes();
        int latest = (wanted.getSchemes(0).getPeriodSubframes() + pattern - 1) / pattern * pattern;
        CaseFailure.require(
                first <= latest,
                place("ues[0].first_report_subframe"),
                "at most the period" + (pattern > 1 ? " in whole TDD patterns, " : ", ") + latest,
                first);
        CaseFailure.require(
                numerology.carriesDownlink((int) first),
                place("ues[0].first_report_subframe"),
                "a downlink or special slot",
                "the uplink slot " + first);
        for (int i = 0; i < wanted.getSchemesCount(); i++) {
            scheme("schemes[" + i + "].", wanted.getSchemes(i), told.getSchemes(i));
        }
    }

    static String place(String field) {
        return "Configuration, field " + field;
    }

    private static String text(NrCarrier carrier) {
        TddPattern tdd = carrier.getTdd();
        return carrier.getSubcarrierSpacingKhz() + " kHz, MCS table " + carrier.getMcsTable() + ", "
                + (carrier.hasTdd()
                        ? tdd.getSlotsList() + " with " + tdd.getSpecialDownlinkSymbols() + " and "
                                + tdd.getSpecialUplinkSymbols() + " special symbols"
                        : "FDD");
    }

    private static void scheme(String path, FeedbackScheme wanted, FeedbackScheme told) {
        BiConsumer<String, Function<FeedbackScheme, Object>> same =
                (field, value) -> CaseFailure.requireEqual(place(path + field), value.apply(wanted), value.apply(told));
        same.accept("codebook", FeedbackScheme::getCodebook);
        same.accept("mode", FeedbackScheme::getMode);
        same.accept("ranks", FeedbackScheme::getRanksList);
        same.accept("period_subframes", FeedbackScheme::getPeriodSubframes);
        same.accept("multi_user", FeedbackScheme::getMultiUser);
        same.accept("nr_report", each -> each.hasNrReport() ? NrKind.keys(each.getNrReport()) : "none");
        wanted.getCodebookParametersMap()
                .keySet()
                .forEach(key -> same.accept(
                        "codebook_parameters." + key, each -> each.getCodebookParametersOrDefault(key, "none")));
        wanted.getModeParametersMap()
                .keySet()
                .forEach(key ->
                        same.accept("mode_parameters." + key, each -> each.getModeParametersOrDefault(key, "none")));
        same.accept(
                "table (its ranks)",
                each -> each.getTableList().stream().map(CodebookRank::getRank).toList());
        for (int i = 0; i < wanted.getTableCount(); i++) {
            table(path + "table[" + i + "].", wanted.getTable(i), told.getTable(i));
        }
    }

    private static void table(String path, CodebookRank wanted, CodebookRank told) {
        CaseFailure.requireEqual(place(path + "fields"), fields(wanted), fields(told));
        CaseFailure.requireEqual(place(path + "forbidden"), wanted.getForbiddenList(), told.getForbiddenList());
        CaseFailure.requireEqual(
                place(path + "precoders (their count)"), wanted.getPrecodersCount(), told.getPrecodersCount());
        for (int i = 0; i < wanted.getPrecodersCount(); i++) {
            if (!(Math.abs(wanted.getPrecoders(i) - told.getPrecoders(i)) <= ENTRY_TOLERANCE)) {
                throw CaseFailure.of(
                        place(path + "precoders[" + i + "]"), wanted.getPrecoders(i), told.getPrecoders(i));
            }
        }
    }

    private static List<String> fields(CodebookRank table) {
        return table.getFieldsList().stream()
                .map(field -> field.getName() + " with " + field.getValues() + (field.getWideband() ? " wideband" : "")
                        + " values" + (field.getLabelsCount() > 0 ? " labelled " + field.getLabelsList() : ""))
                .toList();
    }
}
