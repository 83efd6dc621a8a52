package csiloop.lab.rrc;

import csiloop.lab.payload.Decoder;
import csiloop.lab.payload.NrDecoder;
import csiloop.lab.payload.Schedule;
import csiloop.lab.payload.Setup;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.radio.NrGrid;
import csiloop.report.type2.CombiningFormat;
import csiloop.report.type2.DelayTaps;
import csiloop.report.type2.EnhancedFormat;
import csiloop.report.type2.TypeTwoFormat;
import csiloop.report.type2.TypeTwoKind;
import csiloop.v1.NrReport;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * One CSI-ReportConfig (TS 38.331), as far as it decides the bits.
 *
 * @param codebook none for one port
 */
record NrReportConfig(
        Node node, NrCarrier carrier, NrResources resources, Optional<NrCodebook> codebook, NrReport options) {
    /** Any other field may change the layout. */
    private static final Set<String> KNOWN = Set.of(
            "reportConfigId",
            "resourcesForChannelMeasurement",
            "csi-IM-ResourcesForInterference",
            "nzp-CSI-RS-ResourcesForInterference",
            "reportConfigType",
            "reportQuantity",
            "reportFreqConfiguration",
            "timeRestrictionForChannelMeasurements",
            "timeRestrictionForInterferenceMeasurements",
            "codebookConfig",
            "dummy",
            "nrofCQIsPerReport",
            "groupBasedBeamReporting",
            "cqi-Table",
            "subbandSize",
            "non-PMI-PortIndication",
            "semiPersistentOnPUSCH-v1530",
            "semiPersistentOnPUSCH-v1610",
            "aperiodic-v1610",
            "codebookConfig-r16",
            "semiPersistentOnPUSCH-v1720",
            "aperiodic-v1720");

    static NrReportConfig of(Node config, Node node, NrCarrier carrier) {
        // This is the last field that must be there, so a report that has it has all those before it.
        int unused = node.get("subbandSize").oneOf("value1", "value2");
        for (Node field : node.children) {
            if (!KNOWN.contains(field.name)) {
                throw field.refuse("is not supported");
            }
        }
        boolean withLi = node.get("reportQuantity").oneOf("cri-RI-PMI-CQI", "cri-RI-LI-PMI-CQI") == 1;
        boolean onPusch = node.get("reportConfigType")
                        .oneOf("periodic", "semiPersistentOnPUCCH", "semiPersistentOnPUSCH", "aperiodic")
                >= 2;
        NrResources resources = NrResources.of(config, node);
        Optional<NrCodebook> codebook =
                resources.ports() == 1 ? Optional.empty() : Optional.of(NrCodebook.of(node, resources.ports()));
        String name = codebook.map(NrCodebook::name).orElse(NrCodebook.TYPE_ONE);
        boolean enhanced = name.equals(TypeTwoKind.ENHANCED);
        if (!name.equals(NrCodebook.TYPE_ONE) && (!onPusch || resources.count() > 1 || (enhanced && withLi))) {
            throw node.refuse(
                    "has Type II with the PUCCH, with several resources, or with an LI that its codebook lacks");
        }
        NrReport options = NrReport.newBuilder()
                .setAperiodic(onPusch)
                .setLayerIndicator(withLi)
                .setSubbandCqi(isBySubband(node, "cqi-FormatIndicator", "CQI"))
                .setSubbandPmi(enhanced || (codebook.isPresent() && isBySubband(node, "pmi-FormatIndicator", "PMI")))
                .build();
        return new NrReportConfig(node, carrier, resources, codebook, options);
    }

    private static boolean isBySubband(Node node, String field, String of) {
        return node.find(field)
                .filter(format -> format.oneOf("wideband" + of, "subband" + of) == 1)
                .isPresent();
    }

    /** Only a periodic report is due whatever the BS signals. */
    static Optional<Schedule> schedule(Node node) {
        return node.find("periodic")
                .flatMap(periodic -> periodic.find("reportSlotConfig"))
                .map(slots -> {
                    int period = slots.number("slots", 4, 320);
                    return Schedule.every(period, slots.get(slots.word()).integer(0, period - 1));
                });
    }

    int cqiTable() {
        return 1 + node.get("cqi-Table").oneOf("table1", "table2", "table3");
    }

    List<Integer> ranks() {
        return codebook.map(NrCodebook::ranks).orElse(List.of(1));
    }

    int subbandPrbs(int prbs) {
        return NrGrid.subbandSizes(prbs).get(node.get("subbandSize").oneOf("value1", "value2"));
    }

    /** For each subband of the bandwidth part, from the lowest, whether the report covers it. */
    List<Boolean> covered() {
        Optional<Node> band = node.find("csi-ReportingBand");
        if (band.isEmpty()) {
            NrCarrier.Part part = part("has no csi-ReportingBand");
            return Collections.nCopies(
                    NrGrid.subbandPrbs(part.firstPrb(), part.prbs(), subbandPrbs(part.prbs()))
                            .size(),
                    true);
        }
        Node.BitString bits = band.get().get(band.get().word()).bits();
        if (bits.bits().signum() == 0 || bits.length() > 19) {
            throw band.get().refuse("must cover 1 to 19 subbands");
        }
        return IntStream.range(0, bits.length()).mapToObj(bits::get).toList();
    }

    private NrCarrier.Part part(String why) {
        return carrier.part(resources.bwp())
                .filter(part -> part.prbs() >= 24)
                .orElseThrow(
                        () -> node.refuse(
                                why
                                        + ", so its subbands depend on a bandwidth part of at least 24 PRBs, which the text lacks; give --prbs"));
    }

    /** N3. With two precoders in a subband, a short subband at either edge may have only one (TS 38.214, 5.2.2.2.5). */
    private int pmiBands(int perSubband) {
        List<Boolean> covered = covered();
        int bands = perSubband * Collections.frequency(covered, true);
        if (perSubband == 1 || !(covered.get(0) || covered.get(covered.size() - 1))) {
            return bands;
        }
        NrCarrier.Part part = part("has two precoders in each subband");
        int size = subbandPrbs(part.prbs());
        List<Integer> sizes = NrGrid.subbandPrbs(part.firstPrb(), part.prbs(), size);
        if (sizes.size() != covered.size()) {
            throw node.refuse("has " + covered.size() + " subbands in csi-ReportingBand, but " + part.prbs()
                    + " PRBs have " + sizes.size());
        }
        return bands
                - (int) IntStream.of(0, sizes.size() - 1)
                        .filter(edge -> covered.get(edge) && 2 * sizes.get(edge) <= size)
                        .count();
    }

    Setup setup() {
        int subbands = options.getSubbandCqi() || options.getSubbandPmi() ? Collections.frequency(covered(), true) : 1;
        Decoder decoder = codebook.map(each -> decoder(each, subbands))
                .orElseGet(() -> NrDecoder.onePort(resources.count(), subbands, options));
        Optional<Schedule> schedule = schedule(node);
        String summary = node.get("reportConfigType").word()
                + schedule.map(each -> " every " + each.periodSlots() + " slots")
                        .orElse("") + ", "
                + codebook.map(each -> each.name() + " with " + resources.ports() + " ports"
                                + (resources.ports() == 2
                                        ? ""
                                        : " as (" + each.panel().n1() + ", "
                                                + each.panel().n2() + ")")
                                + ", ranks " + each.ranks())
                        .orElse("1 port")
                + (resources.count() > 1 ? ", " + resources.count() + " resources" : "")
                + (subbands > 1 ? ", " + subbands + " subbands" : ", wideband") + ", CQI table " + cqiTable();
        return new Setup(
                node.get("reportConfigId").word(),
                summary,
                schedule,
                known -> List.of(decoder),
                ranks(),
                codebook.flatMap(NrCodebook::mask),
                cqiTable(),
                codebook
                        .flatMap(NrCodebook::unchecked)
                        .map(why -> "Forbidden precoders are not found, since " + why + ".")
                        .stream()
                        .toList());
    }

    private Decoder decoder(NrCodebook chosen, int subbands) {
        List<Integer> ranks = chosen.ranks();
        if (chosen.precoders() instanceof TypeTwoKind.Plain plain) {
            List<Band> bands =
                    Grid.uniform(1, options.getSubbandPmi() ? subbands : 1, 1).subbands();
            return NrDecoder.of(
                    each -> new TypeTwoFormat(
                            new CombiningFormat.Shape(plain.beams(), ranks, subbands, bands, each),
                            plain.phases(),
                            plain.subbandAmplitude()),
                    options,
                    Optional.empty(),
                    ranks,
                    subbands);
        } else if (chosen.precoders() instanceof TypeTwoKind.Enhanced enhanced) {
            DelayTaps taps = new DelayTaps(
                    enhanced.combination(), pmiBands(enhanced.pmiPerSubband()), enhanced.pmiPerSubband(), 1);
            if (Collections.max(ranks) > 2 * taps.maxCoefficients()) {
                throw node.refuse(
                        "allows more layers than its paramCombination-r16 has coefficients on so few subbands");
            }
            List<Band> bands = Grid.uniform(1, taps.bands(), 1).subbands();
            return NrDecoder.of(
                    each -> new EnhancedFormat(
                            new CombiningFormat.Shape(enhanced.beams(), ranks, subbands, bands, each), taps, false),
                    options,
                    Optional.empty(),
                    ranks,
                    subbands);
        }
        return NrDecoder.typeOne(chosen.mask().orElseThrow(), resources.count(), ranks, subbands, options);
    }
}
