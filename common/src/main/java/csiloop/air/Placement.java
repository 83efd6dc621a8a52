package csiloop.air;

import csiloop.channel.Propagation;
import csiloop.math.Logs;
import csiloop.math.RandomKey;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One UE in one drop of a layout. It stands beside its own site, even where the plane wraps around.
 *
 * @param cell its own, which is the strongest
 * @param heard by cell
 */
public record Placement(double xM, double yM, int cell, List<Heard> heard, double couplingLossDb) {
    /** Finds where the UEs of one group stand. The answer depends on its arguments alone, so that any process can ask. */
    public interface Placer {
        Placement place(RandomKey key, int ue, int cell);
    }

    /** One cell, with its mean power at each antenna over the thermal noise. */
    public record Heard(double snr, Propagation.Link link) {}

    public Heard own() {
        return heard.get(cell);
    }

    /** The mean SINR of one port while every cell sends. */
    public double geometryDb() {
        double others = IntStream.range(0, heard.size())
                .filter(other -> other != cell)
                .mapToDouble(other -> heard.get(other).snr)
                .sum();
        return Logs.toDb(own().snr / (1 + others));
    }
}
