package csiloop.codebook;

import csiloop.api.Internal;
import csiloop.settings.Section;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A panel of n1 x n2 cross-polarised pairs, with the beam grid that TS 38.214 gives it. */
@Internal
public record NrPanel(int n1, int n2) {
    /** Table 5.2.2.2.1-2. */
    static final List<NrPanel> ALL = List.of(
            new NrPanel(2, 1),
            new NrPanel(4, 1),
            new NrPanel(2, 2),
            new NrPanel(6, 1),
            new NrPanel(3, 2),
            new NrPanel(8, 1),
            new NrPanel(4, 2),
            new NrPanel(12, 1),
            new NrPanel(6, 2),
            new NrPanel(4, 3),
            new NrPanel(16, 1),
            new NrPanel(8, 2),
            new NrPanel(4, 4));

    /** O1, and O2 wherever n2 is above 1. */
    public static final int OVERSAMPLING = 4;

    /** The beam v(l, m), or the offset (k1, k2) between two beams. */
    public record Beam(int l, int m) {
        Beam plus(Beam offset) {
            return new Beam(l + offset.l, m + offset.m);
        }
    }

    /** Either of n1 and n2 settles the other. With neither, the panel has the rows of the BS array. */
    public static NrPanel read(Section settings, int ports, int rows) {
        int pairs = ports / 2;
        int columns = Math.max(1, pairs / rows);
        int n2 = settings.integer("n2", pairs / settings.integer("n1", columns, 1, pairs), 1, pairs);
        // Read again, since its default depends on n2.
        NrPanel panel = new NrPanel(settings.integer("n1", pairs / n2, 1, pairs), n2);
        if (panel.ports() != ports || !ALL.contains(panel)) {
            String fitting = ALL.stream()
                    .filter(other -> other.ports() == ports)
                    .map(other -> "(" + other.n1() + ", " + other.n2() + ")")
                    .collect(Collectors.joining(", "));
            String hint = rows > 1 ? "; n2 is bs.rows unless you give it" : "";
            throw settings.refuse(
                    settings.has("n1") ? "n1" : "n2",
                    "with " + ports + " ports, (n1, n2) must be one of " + fitting + hint);
        }
        return panel;
    }

    public int ports() {
        return 2 * n1 * n2;
    }

    /** N1 O1. */
    public int beams1() {
        return OVERSAMPLING * n1;
    }

    /** N2 O2. */
    public int beams2() {
        return n2 == 1 ? 1 : OVERSAMPLING * n2;
    }

    /** A beam's phase at element a N2 + b of one polarisation. */
    public double turns(Beam beam, int element) {
        int a = element / n2;
        int b = element % n2;
        return (double) beam.l * a / beams1() + (double) beam.m * b / beams2();
    }

    /** The bits of RRC's mask n1-n2 that a Type I precoder needs, counted from the last. */
    public IntStream restrictionBits(int codebookMode, int rank, int index) {
        return new NrPrecoders(this, rank, codebookMode == 2).restrictionBits(index);
    }

    /** The second beam's offset by i13: table 5.2.2.2.1-3 at rank 2, and -4 at ranks 3 and 4 below 16 ports. */
    List<Beam> offsets(int rank) {
        List<Beam> orthogonal = n2 == 1
                ? List.of(step(1, 0), step(2, 0), step(3, 0), step(4, 0))
                : List.of(step(1, 0), step(0, 1), step(1, 1), step(2, 0));
        if (rank > 2) {
            return orthogonal.subList(0, Math.min(4, n1 * n2 - 1));
        }
        Beam last = n1 > n2 && n2 > 1 ? step(2, 0) : orthogonal.get(2);
        return List.of(step(0, 0), orthogonal.get(0), orthogonal.get(1), last)
                .subList(0, rank == 1 ? 1 : Math.min(4, n1 * n2));
    }

    /** The offset of beam 0 to 3 at ranks 5 to 8: tables 5.2.2.2.1-9 to -12. */
    Beam offsetOfMany(int rank, int beam) {
        if (n2 == 1) {
            return step(beam, 0);
        }
        return rank <= 6 && beam == 2 ? step(1, 1) : step(beam % 2, beam / 2);
    }

    private static Beam step(int first, int second) {
        return new Beam(OVERSAMPLING * first, OVERSAMPLING * second);
    }
}
