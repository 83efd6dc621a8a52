package csiloop.scenario;

import csiloop.air.CellLayout;
import csiloop.air.Neighbours;
import csiloop.air.Placement;
import csiloop.air.Stepwise;
import csiloop.air.UeAir;
import csiloop.air.UeRadio;
import csiloop.channel.ChannelKind;
import csiloop.channel.ChannelModel;
import csiloop.channel.Extent;
import csiloop.codebook.CodebookKind;
import csiloop.link.CqiTable;
import csiloop.link.NrTables;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import csiloop.radio.AntennaArray;
import csiloop.radio.Carrier;
import csiloop.settings.Kinds;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntFunction;

/** The part of a scenario that the true channel depends on. A UE host reads this much, and no more. */
public record Deployment(
        long seed,
        int drops,
        Carrier carrier,
        CodebookKind.Antennas bsAntennas,
        List<UeRadio> ues,
        Optional<CellLayout> layout,
        CqiTable cqiTable) {
    public static Deployment read(Section root) {
        CarrierReader.setNumerology(root);
        long seed = readSeed(root);
        Carrier carrier = CarrierReader.read(root);
        int cells = readCells(root);
        int drops = root.section("layout").integer("drops", 1, 1, 100_000);
        Section bs = root.section("bs");
        int bsAntennas = bs.integer("antennas", 8, 1, 64);
        double circleRadius = AntennaArray.defaultRadius(bsAntennas);
        int sectors = readSectors(root);
        int rows = 1;
        List<UeRadio> ues = new ArrayList<>();
        List<UeGroup> groups = UeGroup.readAll(root);
        int count = groups.stream().mapToInt(group -> group.ids().size()).sum();
        Extent extent = new Extent(count, drops, Scenario.readMeasured(root) + Scenario.readWarmup(root));
        long modelBytes = 0;
        List<UeRadio> radios = new ArrayList<>();
        Set<AntennaArray.Shape> shapes = EnumSet.noneOf(AntennaArray.Shape.class);
        for (UeGroup group : groups) {
            Ends ends = new Ends(carrier, bs, bsAntennas, cells == 1 ? 0 : sectors, group.ue(), extent);
            radios.add(readGroup(group, ends));
            // Each group has a model of its own, so a short scenario with many groups can exhaust the memory.
            modelBytes += radios.get(radios.size() - 1).channel().sharedBytes();
            if (modelBytes > Runtime.getRuntime().maxMemory() / 2) {
                throw root.section("ue")
                        .refuse(
                                "groups",
                                "their channel models need more than half of this process's memory; use fewer groups, taps or samples, or a larger heap with -Xmx");
            }
            ends.shape().ifPresent(shapes::add);
            if (shapes.size() > 1) {
                // The resolved scenario holds one shape, so a UE host would emulate another channel than was meant.
                throw bs.refuse(
                        "array",
                        "the groups' channel models have different defaults, but there is one BS; choose uca or ula");
            }
            circleRadius = ends.circleRadius().orElse(circleRadius);
            rows = Math.max(rows, ends.rows());
        }
        List<ChannelModel> models = radios.stream().map(UeRadio::channel).toList();
        Optional<Network> network = cells == 1 ? Optional.empty() : Optional.of(Network.read(root, carrier, models));
        for (int i = 0; i < groups.size(); i++) {
            UeGroup group = groups.get(i);
            UeRadio like = radios.get(i);
            IntFunction<ChannelModel> linkOfCell = network.map(each -> each.servingLinks(group, like.channel()))
                    .orElse(cell -> like.channel());
            group.ids()
                    .forEach(id -> ues.add(new UeRadio(
                            id,
                            group.cellOf(id),
                            like.antennas(),
                            linkOfCell.apply(group.cellOf(id)),
                            like.snrDb(),
                            like.estimationErrorDb())));
        }
        ues.sort(Comparator.comparingInt(UeRadio::id));
        // The timeline has its place in the resolved scenario after the sections that it changes.
        root.section("feedback");
        for (TimelineEntry entry : TimelineEntry.readAll(root, ues.size())) {
            if (cells == 1 && entry.settings().owns("snr")) {
                double snrDb = readSnrDb(entry.settings());
                entry.ues().forEach(id -> ues.set(id, ues.get(id).withSnrFrom(entry.subframe(), snrDb)));
            }
        }
        return new Deployment(
                seed,
                drops,
                carrier,
                new CodebookKind.Antennas(bsAntennas, circleRadius, rows),
                List.copyOf(ues),
                network.map(Network::layout),
                readCqiTable(root, carrier));
    }

    private static CqiTable readCqiTable(Section root, Carrier carrier) {
        if (!carrier.numerology().isNr()) {
            return CqiTable.read(root.section("link"));
        }
        if (root.section("link").has("abstraction")) {
            throw root.section("link").refuse("abstraction", "an NR carrier has the error model of its LDPC code");
        }
        int number = root.section("scheduler").integer("mcs_table", 1, 1, NrTables.COUNT);
        return NrTables.of(number).cqiTable(carrier.grid().samples());
    }

    /** The group's first UE, with its channel model as it is outside any layout. */
    private static UeRadio readGroup(UeGroup group, Ends ends) {
        Section ue = group.ue();
        Stepwise<Double> snrDb = Stepwise.constant(ends.sectors() > 0 ? 0 : readSnrDb(ue));
        OptionalDouble errorDb = ue.isDefaultWord("estimation_error", "off")
                ? OptionalDouble.empty()
                : OptionalDouble.of(ue.quantity("estimation_error", Unit.DB, 0, -60, 30));
        Section channel = group.section("channel");
        Kinds.Choice<ChannelKind> kind = Kinds.of(ChannelKind.class).choose(channel, "model", "scm-uma");
        ChannelModel model = kind.kind().read(kind.name(), channel, ends);
        if (ends.sectors() > 0 && model.needsFile()) {
            throw channel.refuse("model", "needs a single cell, since a file has no links from the other sites");
        }
        return new UeRadio(group.ids().get(0), 0, ends.ueAntennas(), model, snrDb, errorDb);
    }

    private static double readSnrDb(Section settings) {
        return settings.quantity("snr", Unit.DB, 10, -40, 50);
    }

    static int readCells(Section root) {
        Section layout = root.section("layout");
        int cells = layout.integer("cells", 1, 1, 1000);
        if (!List.of(1, 7, 19, 3, 21, 57).contains(cells)) {
            throw layout.refuse("cells", "must be 1, 7 or 19 sites, or with three sectors each 3, 21 or 57");
        }
        return cells;
    }

    static int readSectors(Section root) {
        int cells = readCells(root);
        int fitting = cells % 3 == 0 ? 3 : 1;
        if (root.section("layout").integer("sectors", fitting, 1, 3) != fitting) {
            throw root.section("layout")
                    .refuse(
                            "sectors",
                            "must be " + fitting + " for " + cells
                                    + " cells; layout.cells is the sites, 1, 7 or 19, times the sectors, 1 or 3");
        }
        return fitting;
    }

    public int cells() {
        return layout.map(CellLayout::cells).orElse(1);
    }

    public static long readSeed(Section root) {
        return root.wholeNumber("seed", 1, 0, Long.MAX_VALUE);
    }

    /** Whether some channel comes from a file, which only the BS need have. */
    public boolean needsFile() {
        return ues.stream().anyMatch(ue -> ue.channel().needsFile());
    }

    public RandomKey key(int drop) {
        return new RandomKey(seed, drop);
    }

    /** One UE's true channel in one drop. */
    public UeAir air(int ue, int drop, Kernels kernels) {
        UeRadio radio = ues.get(ue);
        Optional<Neighbours> neighbours = radio.channel() instanceof ServingLink link
                ? Optional.of(new Neighbours(
                        link.place(key(drop), ue), layout.orElseThrow().faintShare(), link.receiver(), kernels))
                : Optional.empty();
        return new UeAir(radio, ues.size(), neighbours, carrier, bsAntennas.ports(), cqiTable, key(drop), kernels);
    }

    /** Where a UE stands in one drop, if there are several cells. */
    public Optional<Placement> placement(int ue, int drop) {
        return ues.get(ue).channel() instanceof ServingLink link
                ? Optional.of(link.place(key(drop), ue))
                : Optional.empty();
    }
}
