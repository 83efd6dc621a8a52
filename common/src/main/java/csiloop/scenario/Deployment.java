package csiloop.scenario;

import csiloop.air.UeAir;
import csiloop.air.UeRadio;
import csiloop.channel.ChannelKind;
import csiloop.channel.ChannelModel;
import csiloop.channel.LinkEnds;
import csiloop.codebook.CodebookKind;
import csiloop.link.CqiTable;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import csiloop.radio.AntennaArray;
import csiloop.radio.Carrier;
import csiloop.settings.Kinds;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The part of a scenario that the true channel depends on. A UE host reads this much, and no more. */
public record Deployment(long seed, int drops, Carrier carrier, CodebookKind.Antennas bsAntennas, List<UeRadio> ues) {
    private static final int MAX_UES = 4096;

    public static Deployment read(Section root) {
        long seed = readSeed(root);
        Carrier carrier = Carrier.read(root.section("carrier"));
        Section layout = root.section("layout");
        layout.integer("cells", 1, 1, 1);
        int drops = layout.integer("drops", 1, 1, 100_000);
        Section bs = root.section("bs");
        Section ue = root.section("ue");
        int count = ue.integer("per_cell", 10, 1, MAX_UES);
        Ends ends = new Ends(carrier, bs, ue);
        double snrDb = ue.quantity("snr", Unit.DB, 10, -40, 50);
        OptionalDouble errorDb = ue.isDefaultWord("estimation_error", "off")
                ? OptionalDouble.empty()
                : OptionalDouble.of(ue.quantity("estimation_error", Unit.DB, 0, -60, 30));
        Section channel = root.section("channel");
        Kinds.Choice<ChannelKind> kind = Kinds.of(ChannelKind.class).choose(channel, "model", "scm-uma");
        ChannelModel model = kind.kind().read(kind.name(), channel, ends);
        List<UeRadio> ues = IntStream.range(0, count)
                .mapToObj(id -> new UeRadio(id, 0, ends.ueAntennas, model, snrDb, errorDb))
                .toList();
        return new Deployment(seed, drops, carrier, new CodebookKind.Antennas(ends.bsAntennas, ends.circleRadius), ues);
    }

    static long readSeed(Section root) {
        return root.wholeNumber("seed", 1, 0, Long.MAX_VALUE);
    }

    public RandomKey key(int drop) {
        return new RandomKey(seed, drop);
    }

    /** One UE's true channel in one drop. */
    public UeAir air(int ue, int drop, Kernels kernels) {
        return new UeAir(ues.get(ue), carrier.grid(), bsAntennas.ports(), CqiTable.STANDARD, key(drop), kernels);
    }

    /** Reads the array and the speed only when a channel model asks for them. */
    private static final class Ends implements LinkEnds {
        private final Carrier carrier;
        private final Section bs;
        private final Section ue;
        private final int bsAntennas;
        private final int ueAntennas;
        private double circleRadius;

        Ends(Carrier carrier, Section bs, Section ue) {
            this.carrier = carrier;
            this.bs = bs;
            this.ue = ue;
            bsAntennas = bs.integer("antennas", 8, 1, 64);
            ueAntennas = ue.integer("antennas", 2, 1, 8);
            circleRadius = AntennaArray.defaultRadius(bsAntennas);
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
            AntennaArray array = AntennaArray.read(bs, bsAntennas, fallback);
            if (array.shape() == AntennaArray.Shape.UCA) {
                circleRadius = array.elements().get(0).x();
            }
            return array;
        }

        @Override
        public AntennaArray bsShape(AntennaArray.Shape fallback) {
            return AntennaArray.readUsual(bs, bsAntennas, fallback);
        }

        @Override
        public double dopplerHz() {
            return carrier.dopplerHz(ue.quantity("speed", Unit.KM_PER_H, 3, 0, 1000) / 3.6);
        }
    }
}
