package csiloop.lab.rrc;

import csiloop.radio.NrGrid;
import csiloop.settings.TddPattern;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** What a message tells of an NR cell's carrier. A message without a handover, or a cut one, tells little or nothing. */
record NrCarrier(Node cell, CellFacts facts) {
    /** A bandwidth part on the carrier's common grid. */
    record Part(int firstPrb, int prbs) {}

    /** The line that holds the cell of a csi-MeasConfig. */
    static Node cellOf(Node config) {
        return config.ancestors()
                .filter(above -> List.of("spCellConfig", "SCellConfig").contains(above.name)
                        || above.ancestors().findAny().isEmpty())
                .findFirst()
                .orElse(config);
    }

    /** The fields outside a csi-MeasConfig that are read. */
    static List<Node> cellFields(Node config) {
        return cellOf(config)
                .all(
                        "absoluteFrequencySSB",
                        "absoluteFrequencyPointA",
                        "subcarrierSpacing",
                        "offsetToCarrier",
                        "locationAndBandwidth",
                        "tdd-UL-DL-ConfigurationCommon",
                        "mcs-Table",
                        "mcs-Table-r17",
                        "maxMIMO-Layers",
                        "maxMIMO-Layers-r16",
                        "nrofHARQ-ProcessesForPDSCH");
    }

    /** Without what the user's options add. */
    NrCarrier messageAlone() {
        return new NrCarrier(cell, CellFacts.NONE);
    }

    private Optional<Node> pdsch(int bwp) {
        return cell.all("pdsch-Config").stream()
                .filter(config -> !config.word().equals("release"))
                .filter(config -> config.ancestors()
                                .filter(above -> above.name.equals("BWP-Downlink"))
                                .mapToInt(part -> part.get("bwp-Id").integer(0, 4))
                                .findFirst()
                                .orElse(0)
                        == bwp)
                .findFirst();
    }

    /** The PDSCH's limit. That of a bandwidth part goes before that of the cell. */
    Optional<Integer> maxLayers(int bwp) {
        return pdsch(bwp)
                .flatMap(config -> config.find("maxMIMO-Layers-r16"))
                .flatMap(limit -> limit.find("setup"))
                .or(() -> cell.find("pdsch-ServingCellConfig").flatMap(config -> config.find("maxMIMO-Layers")))
                .map(limit -> limit.integer(1, 8));
    }

    /** The number of the PDSCH's table in TS 38.214, 5.1.3.1. A pdsch-Config that names none has table 1. */
    Optional<Integer> mcsTable(int bwp) {
        return pdsch(bwp)
                .map(config -> config.find("mcs-Table-r17").isPresent()
                        ? 4
                        : config.find("mcs-Table")
                                .map(table -> 2 + table.oneOf("qam256", "qam64LowSE"))
                                .orElse(1));
    }

    private Optional<Node> downlink() {
        return cell.find("frequencyInfoDL");
    }

    private Optional<Node> generic(int bwp) {
        Optional<Node> part = bwp == 0
                ? cell.find("downlinkConfigCommon").flatMap(common -> common.find("initialDownlinkBWP"))
                : cell.all("BWP-Downlink").stream()
                        .filter(each -> each.get("bwp-Id").integer(0, 4) == bwp)
                        .findFirst();
        return part.flatMap(each -> each.find("genericParameters"));
    }

    private Optional<Node> told(int bwp, String name) {
        return generic(bwp).flatMap(each -> each.find(name)).or(() -> downlink().flatMap(each -> each.find(name)));
    }

    OptionalInt spacingKhz(int bwp) {
        return CellFacts.either(told(bwp, "subcarrierSpacing").map(NrCarrier::spacingKhz), facts.spacingKhz(), "--scs");
    }

    static int spacingKhz(Node spacing) {
        return 15 << spacing.oneOf("kHz15", "kHz30", "kHz60", "kHz120");
    }

    /** From the resource indication value of TS 38.214, 5.1.2.2.2, for 275 PRBs. */
    Optional<Part> part(int bwp) {
        Optional<Part> told = generic(bwp).map(each -> {
            int value = each.get("locationAndBandwidth").integer(0, 37_949);
            int offset = told(bwp, "offsetToCarrier")
                    .map(node -> node.integer(0, 2199))
                    .orElse(0);
            int prbs = value / NrGrid.MAX_PRBS + 1;
            int first = value % NrGrid.MAX_PRBS;
            return first + prbs <= NrGrid.MAX_PRBS
                    ? new Part(offset + first, prbs)
                    : new Part(offset + NrGrid.MAX_PRBS - 1 - first, NrGrid.MAX_PRBS + 2 - prbs);
        });
        OptionalInt prbs = CellFacts.either(told.map(Part::prbs), facts.prbs(), "--prbs");
        return told.or(() -> prbs.stream().mapToObj(each -> new Part(0, each)).findFirst());
    }

    /** That of the synchronisation block, from its NR-ARFCN (TS 38.104, 5.4.2.1). */
    Optional<Double> frequencyMhz() {
        return downlink()
                .flatMap(each -> each.find("absoluteFrequencySSB", "absoluteFrequencyPointA"))
                .map(node -> node.integer(0, 3_279_165))
                .map(n -> (n < 600_000
                                ? 5.0 * n
                                : n < 2_016_667 ? 3e6 + 15.0 * (n - 600_000) : 24_250_080 + 60.0 * (n - 2_016_667))
                        / 1000);
    }

    /** Adds the TDD pattern, and returns its length in slots, which is 1 for FDD. */
    int addTdd(ScenarioText text, int spacingKhz) {
        Optional<Node> common = cell.find("tdd-UL-DL-ConfigurationCommon");
        if (common.isEmpty()) {
            text.assumed("tdd", "none", "the message has no TDD pattern");
            return 1;
        }
        int reference = spacingKhz(common.get().get("referenceSubcarrierSpacing"));
        // The direction of each symbol at the cell's spacing: downlink, flexible or uplink.
        StringBuilder symbols = new StringBuilder();
        for (Node pattern : common.get().all("pattern1", "pattern2")) {
            double ms = pattern.find("dl-UL-TransmissionPeriodicity-v1530")
                    .map(longer -> (double) longer.number("ms", 3, 4))
                    .orElseGet(() -> List.of(0.5, 0.625, 1.0, 1.25, 2.0, 2.5, 5.0, 10.0)
                            .get(pattern.get("dl-UL-TransmissionPeriodicity")
                                    .oneOf("ms0p5", "ms0p625", "ms1", "ms1p25", "ms2", "ms2p5", "ms5", "ms10")));
            int all = ((int) (ms * spacingKhz / 15)) * TddPattern.SYMBOLS;
            int down = symbols(pattern, "Downlink") * spacingKhz / reference;
            int up = symbols(pattern, "Uplink") * spacingKhz / reference;
            if (down + up > all) {
                throw pattern.refuse("has more slots than its period");
            }
            symbols.append("D".repeat(down)).append("F".repeat(all - down - up)).append("U".repeat(up));
        }
        List<String> slots = IntStream.range(0, symbols.length() / TddPattern.SYMBOLS)
                .mapToObj(slot -> symbols.substring(slot * TddPattern.SYMBOLS, (slot + 1) * TddPattern.SYMBOLS))
                .toList();
        String letters = slots.stream()
                .map(slot -> slot.matches("D+|U+") ? slot.substring(0, 1) : "S")
                .collect(Collectors.joining());
        if (!letters.contains("U") || !letters.contains("D")) {
            text.approximated(
                    "tdd", "DDDSU", "the message has " + letters + ", and csiloop needs whole slots in each direction");
            return 5;
        }
        text.told("tdd", letters, "tdd-UL-DL-ConfigurationCommon");
        List<String> special =
                slots.stream().filter(slot -> !slot.matches("D+|U+")).distinct().toList();
        if (!special.isEmpty()) {
            String counts = Stream.of('D', 'F', 'U')
                    .map(way -> StringUtils.countMatches(special.get(0), way))
                    .toList()
                    .toString();
            if (special.size() == 1) {
                text.told("special_slot", counts, "nrofDownlinkSymbols and nrofUplinkSymbols");
            } else {
                text.approximated("special_slot", counts, "the special slots differ, and this is the first");
            }
        }
        return letters.length();
    }

    private static int symbols(Node pattern, String way) {
        return TddPattern.SYMBOLS * pattern.get("nrof" + way + "Slots").integer(0, 320)
                + pattern.get("nrof" + way + "Symbols").integer(0, 13);
    }
}
