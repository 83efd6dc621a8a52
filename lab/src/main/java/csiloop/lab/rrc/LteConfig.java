package csiloop.lab.rrc;

import csiloop.codebook.CodebookKind;
import csiloop.lab.payload.Schedule;
import csiloop.lab.payload.Setup;
import csiloop.lab.payload.Setups;
import csiloop.link.CqiTable;
import csiloop.radio.LteBandwidth;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.report.lte.PeriodicTiming;
import csiloop.report.lte.PucchMode;
import csiloop.report.scheme.Scheme;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import csiloop.settings.Unit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** LTE's cqi-ReportConfig and antennaInfo (TS 36.331), which give a periodic report, an aperiodic one or both. */
final class LteConfig implements CsiConfig {
    static final List<String> NAMES = List.of("cqi-ReportConfig", "cqi-ReportConfig-r10", "cqi-ReportConfigSCell-r10");
    private static final String PERIODIC = "periodic";
    private static final String APERIODIC = "aperiodic";
    private static final int USUAL_PRBS = 50;

    /** The beginnings of the names of fields that bring other layouts or further reports. */
    private static final List<String> UNSUPPORTED = List.of(
            "eMIMO-",
            "alternativeCodebookEnabled",
            "advancedCodebookEnabled",
            "CSI-Process-r11",
            "CQI-ReportPeriodicProcExt-r11",
            "cqi-pmi-ConfigIndex2",
            "cri-ConfigIndex",
            "altCQI-Table-1024QAM",
            "ce-CQI-AlternativeTable",
            "cqi-ReportConfig-r15");

    private final Node scope;
    private final Node frame;
    private final Node cqi;
    private final LteAntennas antennas;
    private final OptionalInt prbs;
    private final Setups setups;

    LteConfig(Node scope, CellFacts facts) {
        this.scope = scope;
        frame = cellOf(scope);
        List<Node> configs = scope.all(NAMES.toArray(String[]::new));
        if (configs.stream().map(Node::content).distinct().count() > 1) {
            throw configs.get(1).refuse("is a second CSI configuration; give one");
        }
        cqi = configs.get(0);
        for (Node field : scope.below()) {
            if (UNSUPPORTED.stream().anyMatch(field.name::startsWith)
                    && !List.of("release", "False").contains(field.word())) {
                throw field.refuse("is not supported");
            }
        }
        if (facts.spacingKhz().orElse(15) != 15) {
            throw new InputException("--scs is for NR, and this is LTE");
        }
        antennas = LteAntennas.of(scope, frame, facts);
        prbs = CellFacts.either(toldPrbs(), facts.prbs(), "--prbs");
        List<Setup> usable = new ArrayList<>();
        List<Setups.Refused> refused = new ArrayList<>();
        for (String id : List.of(PERIODIC, APERIODIC)) {
            try {
                report(id).ifPresent(node -> usable.add(setup(id, node)));
            } catch (InputException e) {
                refused.add(new Setups.Refused(id, String.valueOf(e.getMessage()), Optional.empty()));
            }
        }
        if (usable.isEmpty() && refused.isEmpty()) {
            throw cqi.refuse("sets up no report; the text may be cut short, or have lost its indentation");
        }
        setups = new Setups(usable, refused, OptionalInt.of(15));
    }

    private static Node cellOf(Node scope) {
        return scope.ancestors()
                .filter(above -> above.name.startsWith("SCellToAddMod")
                        || above.ancestors().findAny().isEmpty())
                .findFirst()
                .orElse(scope);
    }

    /** The fields outside the scope that are read. */
    static List<Node> cellFields(Node scope) {
        Node cell = cellOf(scope);
        return Stream.of("dl-Bandwidth", "subframeAssignment", "antennaPortsCount")
                .flatMap(name -> ofCell(cell, name).stream())
                .toList();
    }

    /** In a secondary cell's entry, or else outside all such. */
    static Optional<Node> ofCell(Node frame, String name) {
        return frame.all(name, name + "-r10").stream()
                .filter(node -> frame.name.startsWith("SCellToAddMod")
                        || node.ancestors().noneMatch(above -> above.name.startsWith("SCellToAddMod")))
                .findFirst();
    }

    private Optional<Integer> toldPrbs() {
        return ofCell(frame, "dl-Bandwidth").map(node -> node.number("n", 6, 100));
    }

    private Optional<Node> report(String id) {
        return id.equals(APERIODIC)
                ? cqi.find("cqi-ReportModeAperiodic", "cqi-ReportModeAperiodic-r10")
                : cqi.find("cqi-ReportPeriodic", "cqi-ReportPeriodic-r10", "cqi-ReportPeriodicSCell-r10")
                        .filter(node -> !node.word().equals("release"));
    }

    private String mode(String id, Node node) {
        if (id.equals(PERIODIC)) {
            Node format = node.get("cqi-FormatIndicatorPeriodic", "cqi-FormatIndicatorPeriodic-r10");
            return "pucch-" + (1 + format.oneOf("widebandCQI", "subbandCQI", "widebandCQI-r10", "subbandCQI-r10") % 2)
                    + (antennas.withPmi() ? "-1" : "-0");
        }
        String mode = List.of("pusch-1-2", "pusch-3-0", "pusch-3-1", "pusch-3-2")
                .get(node.oneOf("rm12", "rm30", "rm31", "rm32-v1250"));
        if (mode.endsWith("-0") == antennas.withPmi()) {
            throw node.refuse("does not suit transmission mode " + antennas.transmissionMode());
        }
        return mode;
    }

    /** The scenario keys of a periodic report, but for the RI's timing. Each has its source as a third word. */
    private List<List<String>> periodicKeys(Node node, String mode) {
        List<List<String>> keys = new ArrayList<>();
        BiConsumer<String, Node> add =
                (key, source) -> keys.add(List.of(key, source.word().replaceFirst("^(n|submode)", ""), source.name));
        // It follows ri-ConfigIndex, which may be absent, and so shows that nothing was cut off.
        Node unused = node.get("simultaneousAckNackAndCQI");
        ofCell(frame, "subframeAssignment").ifPresent(tdd -> {
            throw tdd.refuse("makes this a TDD cell, and csiloop has the periodic instants of FDD only");
        });
        add.accept("cqi_pmi_config_index", node.get("cqi-pmi-ConfigIndex"));
        if (mode.startsWith("pucch-2")) {
            add.accept("subband_cycles", node.get("k"));
        }
        if (antennas.withPmi() && antennas.ports() == 8) {
            boolean wideband = mode.equals("pucch-1-1");
            add.accept(
                    wideband ? "submode" : "i1_instants",
                    node.get(wideband ? "csi-ReportMode-r10" : "periodicityFactor-r10"));
        }
        return keys;
    }

    private Optional<Integer> riIndex(Node node) {
        return node.find("ri-ConfigIndex")
                .filter(unused -> antennas.withRi())
                .map(index -> index.integer(0, PeriodicTiming.MAX_RI_INDEX));
    }

    private LteBandwidth bandwidth() {
        return LteBandwidth.ALL.stream()
                .filter(each -> each.prbs() == prbs.orElse(USUAL_PRBS))
                .findFirst()
                .orElseThrow(() -> new InputException("an LTE carrier has 6, 15, 25, 50, 75 or 100 PRBs"));
    }

    private int cqiTable() {
        return scope.find("altCQI-Table-r12")
                .map(table -> 2 + table.oneOf("allSubframes"))
                .orElse(1);
    }

    private Setup setup(String id, Node node) {
        String name = mode(id, node);
        boolean needsPrbs = !name.startsWith("pucch-1");
        List<Map.Entry<ReportMode, ReportingUe>> modes = new ArrayList<>();
        for (int layers : antennas.layers()) {
            modes.add(reportMode(name, node, layers));
        }
        Optional<Schedule> schedule = modes.get(0).getKey() instanceof PucchMode pucch
                ? Optional.of(Setup.schedule(pucch, modes.get(0).getValue()))
                : Optional.empty();
        List<Integer> ranks = antennas.ranks(Collections.max(antennas.layers()));
        return new Setup(
                id,
                name + " in transmission mode " + antennas.transmissionMode() + ", ranks " + ranks
                        + (needsPrbs && prbs.isPresent() ? ", " + prbs.getAsInt() + " PRBs" : "")
                        + (modes.get(0).getKey() instanceof PucchMode pucch ? timing(pucch.timing()) : ""),
                schedule,
                known -> {
                    if (needsPrbs && prbs.isEmpty()) {
                        throw new InputException(
                                "its subbands depend on the bandwidth, which the message lacks; give --prbs");
                    }
                    return modes.stream()
                            .flatMap(mode -> Setup.lte(mode.getKey(), mode.getValue(), known, false).stream())
                            .toList();
                },
                ranks,
                antennas.withPmi() ? Optional.of(antennas.mask()) : Optional.empty(),
                cqiTable(),
                schedule.isPresent() ? List.of("The instants are those of FDD.") : List.of());
    }

    private static String timing(PeriodicTiming timing) {
        return ", CQI every " + timing.period() + " subframes from " + timing.offset()
                + timing.ri()
                        .map(ri -> {
                            int period = ri.multiple() * timing.period() * (timing.parts() * timing.cycles() + 1);
                            return ", RI every " + period + " from "
                                    + Math.floorMod(timing.offset() + ri.offset(), period);
                        })
                        .orElse("");
    }

    private Map.Entry<ReportMode, ReportingUe> reportMode(String name, Node node, int layers) {
        List<Integer> ranks = antennas.ranks(layers);
        List<String> keys = new ArrayList<>(List.of("mode=" + name, "ranks=" + ranks));
        if (antennas.withPmi()) {
            keys.add("restriction=" + antennas.mask().entries(ranks));
        }
        if (name.startsWith("pucch")) {
            periodicKeys(node, name).forEach(key -> keys.add(key.get(0) + "=" + key.get(1)));
        }
        Settings settings = Settings.empty();
        for (String key : keys) {
            settings = settings.with("the message's", key);
        }
        ReportMode mode = Scheme.read(
                        settings.read(),
                        bandwidth().grid(),
                        CqiTable.STANDARD,
                        CodebookKind.Antennas.of(Math.max(2, antennas.ports())),
                        layers)
                .mode();
        if (!(mode instanceof PucchMode pucch)) {
            return Map.entry(mode, new ReportingUe(0, layers, 0));
        }
        PeriodicTiming cqis = PeriodicTiming.ofIndex(
                        node.get("cqi-pmi-ConfigIndex").integer(0, PeriodicTiming.MAX_CQI_INDEX))
                .withParts(pucch.timing().parts(), pucch.timing().cycles());
        PeriodicTiming timing =
                riIndex(node).map(PeriodicTiming.Ri::ofIndex).map(cqis::withRi).orElse(cqis);
        return Map.entry(pucch.timedBy(timing), new ReportingUe(0, layers, timing.offset()));
    }

    @Override
    public Setups setups() {
        return setups;
    }

    @Override
    public String scenario(String id) {
        Node node = report(id).orElseThrow();
        String mode = mode(id, node);
        ScenarioText text = new ScenarioText(setups, id);
        text.section("carrier");
        text.assumed("frequency", "2GHz", "in FDD");
        String megahertz = Unit.MHZ.format(bandwidth().megahertz());
        if (toldPrbs().isPresent()) {
            text.told("bandwidth", megahertz, "dl-Bandwidth");
        } else {
            text.assumed("bandwidth", megahertz, "the message has none; --prbs sets it");
        }
        text.section("bs");
        if (antennas.ports() < 2) {
            text.approximated("antennas", 2, "csiloop's LTE modes need two ports");
        } else if (antennas.portsTold()) {
            text.told("antennas", antennas.ports(), "antennaInfo");
        } else {
            text.assumed("antennas", antennas.ports(), "the message does not tell; --ports sets it");
        }
        text.assumed("array", "cross-polar", "one antenna for each port");
        int layers = Collections.max(antennas.layers());
        text.surroundings(layers);
        text.section("feedback");
        text.told("mode", mode, node.name + " and transmissionMode");
        if (!antennas.withPmi()) {
            text.remark("approximated: precoders that cycle across the band stand in for transmission mode "
                    + antennas.transmissionMode());
        }
        boolean lacksRi = id.equals(PERIODIC) && riIndex(node).isEmpty();
        List<Integer> ranks = lacksRi ? antennas.ranks(layers).subList(0, 1) : antennas.ranks(layers);
        text.told("ranks", ranks, lacksRi ? "no RI is reported" : "transmissionMode and codebookSubsetRestriction");
        if (antennas.withPmi()) {
            text.restriction(antennas.mask().entries(ranks), "codebookSubsetRestriction");
        }
        if (id.equals(PERIODIC)) {
            periodicKeys(node, mode).forEach(key -> text.told(key.get(0), key.get(1), key.get(2)));
            riIndex(node)
                    .filter(unused -> ranks.size() > 1)
                    .ifPresent(index -> text.told("ri_config_index", index, "ri-ConfigIndex"));
        } else {
            text.assumed("period", "20ms", "how often the BS asks");
        }
        text.assumed("delay", "8ms", "from the measurement until the scheduler has the report");
        if (cqiTable() > 1) {
            text.remark("approximated: CQIs up to 64QAM, although the message has altCQI-Table-r12");
        }
        return text.toString();
    }
}
