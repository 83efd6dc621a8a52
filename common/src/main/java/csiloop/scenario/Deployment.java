package csiloop.scenario;

import csiloop.air.CellLayout;
import csiloop.air.Neighbours;
import csiloop.air.Stepwise;
import csiloop.air.UeAir;
import csiloop.air.UeRadio;
import csiloop.channel.ChannelKind;
import csiloop.channel.ChannelModel;
import csiloop.channel.Extent;
import csiloop.channel.Fading;
import csiloop.channel.LinkEnds;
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
        Optional<CellLayout> layout = cells == 1
                ? Optional.empty()
                : Optional.of(CellLayout.read(cells, root.section("layout"), bs, root.section("ue"), carrier));
        int rows = 1;
        List<UeRadio> ues = new ArrayList<>();
        List<UeGroup> groups = UeGroup.readAll(root);
        int count = groups.stream().mapToInt(group -> group.ids().size()).sum();
        Extent extent = new Extent(count, drops, Scenario.readMeasured(root) + Scenario.readWarmup(root));
        long modelBytes = 0;
        Set<AntennaArray.Shape> shapes = EnumSet.noneOf(AntennaArray.Shape.class);
        for (UeGroup group : groups) {
            Ends ends = new Ends(carrier, bs, bsAntennas, group.ue(), extent);
            ues.addAll(readGroup(group, ends, layout));
            // Each group has a model of its own, so a short scenario with many groups can exhaust the memory.
            modelBytes += ues.get(ues.size() - 1).channel().sharedBytes();
            if (modelBytes > Runtime.getRuntime().maxMemory() / 2) {
                throw root.section("ue")
                        .refuse(
                                "groups",
                                "their channel models need more than half of this process's memory; use fewer groups, taps or samples, or a larger heap with -Xmx");
            }
            ends.shape.ifPresent(shapes::add);
            if (shapes.size() > 1) {
                // The resolved scenario holds one shape, so a UE host would emulate another channel than was meant.
                throw bs.refuse(
                        "array",
                        "the groups' channel models have different defaults, but there is one BS; choose uca or ula");
            }
            circleRadius = ends.circleRadius.orElse(circleRadius);
            rows = Math.max(rows, ends.rows);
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
                layout,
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

    private static List<UeRadio> readGroup(UeGroup group, Ends ends, Optional<CellLayout> layout) {
        Section ue = group.ue();
        Stepwise<Double> snrDb = Stepwise.constant(layout.isPresent() ? 0 : readSnrDb(ue));
        OptionalDouble errorDb = ue.isDefaultWord("estimation_error", "off")
                ? OptionalDouble.empty()
                : OptionalDouble.of(ue.quantity("estimation_error", Unit.DB, 0, -60, 30));
        Section channel = group.section("channel");
        Kinds.Choice<ChannelKind> kind = Kinds.of(ChannelKind.class).choose(channel, "model", "scm-uma");
        ChannelModel model = kind.kind().read(kind.name(), channel, ends);
        if (layout.isPresent() && model.needsFile()) {
            throw channel.refuse("model", "needs a single cell, since a file has no links from the other sites");
        }
        return group.ids().stream()
                .map(id -> new UeRadio(
                        id,
                        group.cellOf(id),
                        ends.ueAntennas,
                        layout.isPresent() ? new ServingLink(layout.get(), model, group.cellOf(id)) : model,
                        snrDb,
                        errorDb))
                .toList();
    }

    private static double readSnrDb(Section settings) {
        return settings.quantity("snr", Unit.DB, 10, -40, 50);
    }

    static int readCells(Section root) {
        Section layout = root.section("layout");
        int cells = layout.integer("cells", 1, 1, 1000);
        if (cells != 1 && cells != 7 && cells != 19) {
            throw layout.refuse("cells", "must be 1, 7 or 19: a centre and whole rings of hexagons");
        }
        return cells;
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
                ? Optional.of(new Neighbours(link.layout, radio, link.model, key(drop), kernels))
                : Optional.empty();
        return new UeAir(radio, ues.size(), neighbours, carrier, bsAntennas.ports(), cqiTable, key(drop), kernels);
    }

    /** In a layout of many cells, a UE's channel is the link from its own site to where it was dropped. */
    private record ServingLink(CellLayout layout, ChannelModel model, int cell) implements ChannelModel {
        @Override
        public Fading link(RandomKey key, int ue, Kernels kernels) {
            return layout.link(model, key, ue, cell, layout.place(key, ue, cell), kernels);
        }

        @Override
        public long disjointSeeds() {
            return model.disjointSeeds();
        }

        @Override
        public long linkBytes(int pairs) {
            return model.linkBytes(pairs);
        }

        @Override
        public long sharedBytes() {
            return model.sharedBytes();
        }
    }

    /** Reads the array and the speed only when a channel model asks for them. */
    private static final class Ends implements LinkEnds {
        private final Carrier carrier;
        private final Section bs;
        private final Section ue;
        private final int bsAntennas;
        private final int ueAntennas;
        private final Extent extent;
        private OptionalDouble circleRadius = OptionalDouble.empty();
        private Optional<AntennaArray.Shape> shape = Optional.empty();
        private int rows = 1;

        Ends(Carrier carrier, Section bs, int bsAntennas, Section ue, Extent extent) {
            this.extent = extent;
            this.carrier = carrier;
            this.bs = bs;
            this.ue = ue;
            this.bsAntennas = bsAntennas;
            ueAntennas = ue.integer("antennas", 2, 1, 8);
        }

        @Override
        public Extent extent() {
            return extent;
        }

        @Override
        public Carrier carrier() {
            return carrier;
        }

        @Override
        public int bsAntennas() {
            return bsAntennas;
        }

        @Override
        public int ueAntennas() {
            return ueAntennas;
        }

        @Override
        public AntennaArray bsArray(AntennaArray.Shape fallback) {
            return noted(AntennaArray.read(bs, bsAntennas, fallback));
        }

        @Override
        public AntennaArray bsPanel(AntennaArray.Shape fallback) {
            return noted(AntennaArray.readPanel(bs, bsAntennas, fallback));
        }

        /** Keeps what the codebook needs to know. */
        private AntennaArray noted(AntennaArray array) {
            shape = Optional.of(array.shape());
            rows = array.rows();
            if (array.shape() == AntennaArray.Shape.UCA) {
                circleRadius = OptionalDouble.of(array.elements().get(0).x());
            }
            return array;
        }

        @Override
        public AntennaArray bsShape(AntennaArray.Shape fallback) {
            return notedShape(AntennaArray.readUsual(bs, bsAntennas, fallback));
        }

        @Override
        public AntennaArray bsShapeAndRows(AntennaArray.Shape fallback) {
            return notedShape(AntennaArray.readUsualPanel(bs, bsAntennas, fallback));
        }

        private AntennaArray notedShape(AntennaArray array) {
            shape = Optional.of(array.shape());
            rows = array.rows();
            return array;
        }

        @Override
        public double dopplerHz() {
            return carrier.dopplerHz(ue.quantity("speed", Unit.KM_PER_H, 3, 0, 1000) / 3.6);
        }
    }
}
