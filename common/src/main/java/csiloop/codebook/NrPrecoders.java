package csiloop.codebook;

import csiloop.codebook.NrPanel.Beam;
import csiloop.math.Matrices;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;

/**
 * One rank of NR's Type I codebook for 4 to 32 ports: TS 38.214, tables 5.2.2.2.1-5 to -12. Up to rank 4, layers
 * alternate between two vectors x and y, and each is [x; f x] or [x; -f x] over the two polarisations, with f = j^n.
 *
 * @param beamGroups codebook mode 2: at ranks 1 and 2, W1 names a group of four beams and W2 picks one
 */
record NrPrecoders(NrPanel panel, int rank, boolean beamGroups) {
    private static final int GROUP_BEAMS = 4;

    /** At ranks 5 to 8: the beam of each layer, and the factor of its second polarisation. */
    private static final List<String> BEAMS_OF_MANY = List.of("00112", "001122", "0012233", "00112233");

    private static final List<List<String>> FACTORS_OF_MANY = List.of(
            List.of("f", "-f", "1", "-1", "1"),
            List.of("f", "-f", "f", "-f", "1", "-1"),
            List.of("f", "-f", "f", "1", "-1", "1", "-1"),
            List.of("f", "-f", "f", "-f", "1", "-1", "1", "-1"));

    List<IndexField> fields() {
        return List.of(
                new IndexField("i11", i11Values(), true),
                new IndexField("i12", i12Values(), true),
                new IndexField("i13", i13Values(), true),
                new IndexField("i2", i2Values(), false));
    }

    ZMatrixRMaj precoder(int index) {
        int i2 = index % i2Values();
        int w1 = index / i2Values();
        int i13 = w1 % i13Values();
        Beam beam = beam(w1 / i13Values() / i12Values(), w1 / i13Values() % i12Values(), i2 / cophases());
        int n = i2 % cophases();
        int elements = panel.ports() / 2;
        return Matrices.ofPhases(panel.ports(), rank, 1 / Math.sqrt(rank * panel.ports()), (port, layer) -> {
            if (rank > 4) {
                String factor = FACTORS_OF_MANY.get(rank - 5).get(layer);
                double cophase = (factor.endsWith("f") ? n / 4.0 : 0) + (factor.startsWith("-") ? 0.5 : 0);
                Beam offset =
                        panel.offsetOfMany(rank, BEAMS_OF_MANY.get(rank - 5).charAt(layer) - '0');
                return (port < elements ? 0 : cophase) + panel.turns(beam.plus(offset), port % elements);
            }
            boolean negated = layer >= (rank == 2 ? 1 : 2);
            double cophase = port < elements ? 0 : n / 4.0 + (negated ? 0.5 : 0);
            return cophase + turns(beam, i13, layer % 2 == 1, port % elements);
        });
    }

    /** The bits of the subset restriction n1-n2 that must all be 1 for this precoder: one for each beam that it is made of. */
    IntStream restrictionBits(int index) {
        int w1 = index / i2Values();
        Beam first =
                beam(w1 / i13Values() / i12Values(), w1 / i13Values() % i12Values(), index % i2Values() / cophases());
        Stream<Beam> offsets = halved()
                ? Stream.of(new Beam(-1, 0), new Beam(0, 0), new Beam(1, 0))
                : rank > 4
                        ? BEAMS_OF_MANY.get(rank - 5).chars().mapToObj(beam -> panel.offsetOfMany(rank, beam - '0'))
                        : Stream.of(new Beam(0, 0), panel.offsets(rank).get(w1 % i13Values()));
        return offsets.map(first::plus)
                .mapToInt(beam -> Math.floorMod(beam.l(), panel.beams1()) * panel.beams2() + beam.m() % panel.beams2());
    }

    private Beam beam(int i11, int i12, int member) {
        if (!grouped()) {
            return new Beam(halved() ? 2 * i11 : i11, i12);
        }
        return panel.n2() == 1 ? new Beam(2 * i11 + member, 0) : new Beam(2 * i11 + member % 2, 2 * i12 + member / 2);
    }

    /** The phase of x, or of y if {@code second}, at one element. */
    private double turns(Beam beam, int i13, boolean second, int element) {
        if (!halved()) {
            return panel.turns(second ? beam.plus(panel.offsets(rank).get(i13)) : beam, element);
        }
        // x = [h; g h] and y = [h; -g h], with g = exp(j pi i13 / 4).
        int half = panel.ports() / 4;
        return panel.turns(beam, element % half) + (element < half ? 0 : i13 / 8.0 + (second ? 0.5 : 0));
    }

    private boolean grouped() {
        return beamGroups && rank <= 2;
    }

    /** Whether each half of the panel forms the beam by itself. */
    private boolean halved() {
        return rank > 2 && rank <= 4 && panel.ports() >= 16;
    }

    private int cophases() {
        return rank == 1 ? 4 : 2;
    }

    /** At ranks 7 and 8, some panels would otherwise have each set of beams twice. */
    private int i11Values() {
        boolean repeats = rank >= 7 && panel.n1() == 4 && panel.n2() == 1;
        return panel.beams1() / (grouped() || halved() || repeats ? 2 : 1);
    }

    private int i12Values() {
        boolean repeats = rank >= 7 && panel.n1() > 2 && panel.n2() == 2;
        return panel.beams2() / ((grouped() && panel.n2() > 1) || repeats ? 2 : 1);
    }

    private int i13Values() {
        return rank > 4 ? 1 : halved() ? 4 : panel.offsets(rank).size();
    }

    private int i2Values() {
        return cophases() * (grouped() ? GROUP_BEAMS : 1);
    }
}
