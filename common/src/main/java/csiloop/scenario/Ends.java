package csiloop.scenario;

import csiloop.channel.Extent;
import csiloop.channel.LinkEnds;
import csiloop.radio.AntennaArray;
import csiloop.radio.Carrier;
import csiloop.radio.PortPattern;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.Optional;
import java.util.OptionalDouble;

/** Reads the array and the speed only when a channel model asks for them. */
final class Ends implements LinkEnds {
    private final Carrier carrier;
    private final Section bs;
    private final Section ue;
    private final int bsAntennas;
    private final int sectors;
    private final int ueAntennas;
    private final Extent extent;
    private OptionalDouble circleRadius = OptionalDouble.empty();
    private Optional<AntennaArray.Shape> shape = Optional.empty();
    private int rows = 1;

    Ends(Carrier carrier, Section bs, int bsAntennas, int sectors, Section ue, Extent extent) {
        this.sectors = sectors;
        this.extent = extent;
        this.carrier = carrier;
        this.bs = bs;
        this.ue = ue;
        this.bsAntennas = bsAntennas;
        ueAntennas = ue.integer("antennas", 2, 1, 8);
    }

    /** These three are what a model has learnt of the BS's array. */
    Optional<AntennaArray.Shape> shape() {
        return shape;
    }

    OptionalDouble circleRadius() {
        return circleRadius;
    }

    int rows() {
        return rows;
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
        return bsPanel(fallback, PortPattern.ISOTROPIC);
    }

    @Override
    public AntennaArray bsPanel(AntennaArray.Shape fallback, PortPattern port) {
        return noted(AntennaArray.readPanel(bs, bsAntennas, fallback, port));
    }

    @Override
    public Section bsSettings() {
        return bs;
    }

    @Override
    public int sectors() {
        return sectors;
    }

    /** Keeps what the codebook needs to know. */
    private AntennaArray noted(AntennaArray array) {
        notedShape(array);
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
