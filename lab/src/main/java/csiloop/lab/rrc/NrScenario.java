package csiloop.lab.rrc;

import csiloop.math.Logs;
import csiloop.radio.NrGrid;
import csiloop.settings.InputException;
import csiloop.settings.Unit;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;

/** Writes an NR report and its cell as a scenario. */
record NrScenario(NrReportConfig report, NrWidth width, ScenarioText text) {
    private static final double FR2_FROM_MHZ = 24_250;

    String write() {
        int patternSlots = carrier();
        int ports = report.resources().ports();
        text.section("bs");
        text.told("antennas", ports, "nrofPorts");
        text.assumed("array", ports == 1 ? "ula" : "cross-polar", "one antenna for each port");
        report.codebook()
                .filter(codebook -> codebook.panel().n2() > 1)
                .ifPresent(codebook -> text.told("rows", codebook.panel().n2(), "N2 of n1-n2"));
        text.surroundings(Math.max(Collections.max(report.ranks()), ports < 4 ? 2 : 4));
        text.section("feedback");
        text.told("mode", "nr", "CSI-ReportConfig");
        codebook();
        timing(patternSlots);
        text.section("scheduler");
        mcsTable();
        report.carrier()
                .cell()
                .find("nrofHARQ-ProcessesForPDSCH")
                .ifPresent(count -> text.told("harq_processes", count.number("n", 2, 16), count.name));
        return text.toString();
    }

    /** One key sets both tables. It follows the CQI table, which gives the reports their meaning. */
    private void mcsTable() {
        int table = report.cqiTable();
        Optional<Integer> pdsch = report.carrier().mcsTable(report.resources().bwp());
        if (pdsch.isEmpty()) {
            text.assumed("mcs_table", table, "as cqi-Table, since the message has no pdsch-Config");
        } else if (pdsch.get() == table) {
            text.told("mcs_table", table, "cqi-Table and the PDSCH's mcs-Table");
        } else {
            text.approximated(
                    "mcs_table",
                    table,
                    "as cqi-Table, since one key sets both. The PDSCH has MCS table " + pdsch.get());
        }
    }

    private int carrier() {
        NrCarrier carrier = report.carrier();
        int bwp = report.resources().bwp();
        text.section("carrier");
        text.told("standard", "nr", "csi-MeasConfig");
        Optional<Double> megahertz = carrier.frequencyMhz();
        megahertz.ifPresentOrElse(
                each -> text.approximated(
                        "frequency",
                        Unit.MHZ.format(each),
                        "the message's absoluteFrequencySSB, not the carrier's centre"),
                () -> text.assumed("frequency", "2GHz", "the message has none"));
        int spacingKhz = carrier.spacingKhz(bwp).orElse(15);
        if (carrier.messageAlone().spacingKhz(bwp).isPresent()) {
            text.told("subcarrier_spacing", spacingKhz + "kHz", "subcarrierSpacing");
        } else {
            text.assumed("subcarrier_spacing", spacingKhz + "kHz", "the message has none; --scs sets it");
        }
        Optional<Integer> told = carrier.messageAlone().part(bwp).map(NrCarrier.Part::prbs);
        int range = spacingKhz == 120 || (spacingKhz == 60 && megahertz.orElse(0.0) >= FR2_FROM_MHZ) ? 2 : 1;
        List<NrGrid.Bandwidth> standard = NrGrid.bandwidths(spacingKhz).stream()
                .filter(each -> each.frequencyRange() == range)
                .toList();
        Optional<Integer> known = carrier.part(bwp).map(NrCarrier.Part::prbs);
        int prbs = known.orElseGet(() ->
                width.likelyPrbs(standard.stream().map(NrGrid.Bandwidth::prbs).toList()));
        NrGrid.Bandwidth nearest = standard.stream()
                .min(Comparator.comparingInt(each -> Math.abs(each.prbs() - prbs)))
                .orElseThrow();
        String bandwidth = nearest.megahertz() + "MHz";
        if (told.isEmpty()) {
            text.assumed(
                    "bandwidth",
                    bandwidth,
                    "nearest to " + prbs + " PRBs, "
                            + (known.isPresent()
                                    ? "from --prbs"
                                    : "judged by nrofRBs and any csi-ReportingBand; --prbs sets it"));
        } else if (nearest.prbs() == prbs) {
            text.told("bandwidth", bandwidth, "the bandwidth part has " + prbs + " PRBs");
        } else {
            text.approximated(
                    "bandwidth",
                    bandwidth,
                    "the bandwidth part has " + prbs + " PRBs, and this carrier " + nearest.prbs());
        }
        if (nearest.prbs() >= 24) {
            text.told("subband_size", report.subbandPrbs(nearest.prbs()), "subbandSize");
        }
        return carrier.addTdd(text, spacingKhz);
    }

    private void codebook() {
        if (report.codebook().isEmpty()) {
            text.told("codebook", "ideal", "one port has no precoder, so the report has none");
        }
        report.codebook().ifPresent(codebook -> {
            text.told("codebook", codebook.name(), "codebookConfig");
            NrCodebook.assignments(codebook.keys())
                    .forEach(key -> text.told(
                            StringUtils.substringBefore(key, "="),
                            StringUtils.substringAfter(key, "="),
                            "codebookConfig"));
            List<Integer> usable = codebook.mask()
                    .map(mask -> mask.ranksLeft(codebook.ranks()))
                    .orElse(codebook.ranks());
            int maxLayers = report.carrier().maxLayers(report.resources().bwp()).orElse(Integer.MAX_VALUE);
            List<Integer> ranks =
                    usable.stream().filter(rank -> rank <= maxLayers).toList();
            if (ranks.isEmpty() && !usable.isEmpty()) {
                throw new InputException(
                        "the report allows ranks " + usable + ", but the PDSCH's maxMIMO-Layers is " + maxLayers);
            } else if (!ranks.equals(usable)) {
                text.approximated(
                        "ranks",
                        ranks,
                        "the PDSCH's maxMIMO-Layers is " + maxLayers + ". The real report has room for ranks "
                                + codebook.ranks() + ", so it may have more bits");
            } else if (!ranks.equals(codebook.ranks())) {
                text.approximated(
                        "ranks",
                        ranks,
                        "the message allows " + codebook.ranks() + ", but leaves the others no precoder");
            } else if (ranks.equals(codebook.precoders().ranks().stream()
                    .filter(rank -> rank <= 4)
                    .toList())) {
                text.remark("from the message: ranks " + ranks + ", which is the default");
            } else {
                text.told("ranks", ranks, "the RI restriction");
            }
            codebook.mask().ifPresent(mask -> text.restriction(mask.entries(ranks), "the codebook subset restriction"));
            codebook.unchecked().ifPresent(why -> text.remark("approximated: every precoder is allowed, since " + why));
        });
        if (report.resources().count() > 1) {
            text.remark("approximated: one CSI-RS resource, since the message does not tell the beams of its "
                    + report.resources().count() + ". A real report is longer by its CRI of "
                    + Logs.bitsFor(report.resources().count()) + " bit(s)");
        }
        text.told("pmi_format", report.options().getSubbandPmi() ? "subband" : "wideband", "reportFreqConfiguration");
        text.told("cqi_format", report.options().getSubbandCqi() ? "subband" : "wideband", "reportFreqConfiguration");
        if (report.node().find("csi-ReportingBand").isPresent()
                && report.covered().contains(false)) {
            text.remark("approximated: reports cover the whole band. The message has "
                    + Collections.frequency(report.covered(), true) + " of "
                    + report.covered().size() + " subbands");
        }
        if (report.options().getLayerIndicator()) {
            text.told("layer_indicator", true, "reportQuantity");
        }
    }

    private void timing(int patternSlots) {
        Node type = report.node().get("reportConfigType");
        Optional<Integer> period = report.node()
                .find("reportSlotConfig-v1530")
                .or(() -> type.find("reportSlotConfig"))
                .map(slots -> slots.number(slots.word().startsWith("slots") ? "slots" : "sl", 4, 320));
        if (report.options().getAperiodic()) {
            text.told("reporting", "aperiodic", "reportConfigType " + type.word());
        } else if (period.orElse(0) % patternSlots != 0) {
            text.approximated(
                    "reporting", "aperiodic", "csiloop's periodic reports need a whole number of TDD patterns");
        } else {
            text.remark("from the message: reportConfigType " + type.word() + "; periodic is the default for Type I");
        }
        period.ifPresentOrElse(
                slots -> text.told("period", slots + " slots", "reportSlotConfig; each UE gets an offset of its own"),
                () -> text.assumed(
                        "period", (19 / patternSlots + 1) * patternSlots + " slots", "how often the BS asks"));
        text.assumed("delay", "8ms", "from the measurement until the scheduler has the report");
    }
}
