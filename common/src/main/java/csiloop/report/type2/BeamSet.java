package csiloop.report.type2;

import csiloop.codebook.NrPanel;
import csiloop.math.Logs;
import csiloop.math.Matrices;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.ReportFormat;
import java.util.Arrays;
import org.ejml.data.ZMatrixRMaj;

/** The L orthogonal beams that all layers and both polarisations combine (TS 38.214, 5.2.2.2.3). Immutable. */
public final class BeamSet {
    /** A sum of coefficients below this has cancelled. */
    private static final double CANCELLED = 1e-12;

    /** Of rotations that hold the same power, the one with the strongest single beam loses least to quantisation. */
    private static final double TIE_BREAK = 1e-3;

    /** The rotation of the orthogonal grid, and the {@link Subsets number} of the beams on it. */
    public record Choice(int q1, int q2, int i12) {
        static Choice read(Fields fields) {
            return new Choice(fields.get("q1"), fields.get("q2"), fields.get("i12"));
        }

        void write(Fields fields) {
            fields.add("q1", q1);
            fields.add("q2", q2);
            fields.add("i12", i12);
        }
    }

    private final NrPanel panel;
    private final int size;

    /** A row for each element of one polarisation, and beam v(l, m) in column l N2 O2 + m. */
    private final ZMatrixRMaj grid;

    public BeamSet(NrPanel panel, int size) {
        this.panel = panel;
        this.size = size;
        grid = Matrices.ofPhases(
                elements(),
                panel.beams1() * panel.beams2(),
                1,
                (element, beam) ->
                        panel.turns(new NrPanel.Beam(beam / panel.beams2(), beam % panel.beams2()), element));
    }

    /** 2L. Coefficient i belongs to beam i mod L, on polarisation i / L. */
    public int coefficients() {
        return 2 * size;
    }

    public int q2Values() {
        return panel.beams2() / panel.n2();
    }

    public int i12Values() {
        return Subsets.count(elements(), size);
    }

    int ports() {
        return panel.ports();
    }

    int elements() {
        return panel.n1() * panel.n2();
    }

    ZMatrixRMaj grid() {
        return grid;
    }

    int bits() {
        return Logs.bitsFor(NrPanel.OVERSAMPLING) + Logs.bitsFor(q2Values()) + Logs.bitsFor(i12Values());
    }

    void describe(ReportFormat.Cursor cursor) {
        cursor.field("q1", FieldKind.BEAMS, NrPanel.OVERSAMPLING);
        cursor.field("q2", FieldKind.BEAMS, q2Values());
        cursor.field("i12", FieldKind.BEAMS, i12Values());
    }

    /** The rotation whose L strongest beams have the most power, and those beams. There is a power for each column of the grid. */
    Choice strongest(double[] powers) {
        Choice best = new Choice(0, 0, 0);
        double most = -1;
        double[] orthogonal = new double[elements()];
        for (int rotation = 0; rotation < NrPanel.OVERSAMPLING * q2Values(); rotation++) {
            int q1 = rotation / q2Values();
            int q2 = rotation % q2Values();
            Arrays.setAll(orthogonal, n -> powers[column(q1, q2, n)]);
            int[] beams = Subsets.largest(orthogonal, size);
            double sum = TIE_BREAK * orthogonal[beams[0]];
            for (int n : beams) {
                sum += orthogonal[n];
            }
            if (sum > most) {
                most = sum;
                Arrays.sort(beams);
                best = new Choice(q1, q2, Subsets.index(beams, elements()));
            }
        }
        return best;
    }

    /** Two layers on the same beam could not be told apart, so the later one moves to the other polarisation, or else on. */
    void separate(int[] strongest) {
        boolean[] taken = new boolean[coefficients()];
        for (int layer = 0; layer < strongest.length; layer++) {
            int i = taken[strongest[layer]] ? (strongest[layer] + size) % taken.length : strongest[layer];
            while (taken[i]) {
                i = (i + 1) % taken.length;
            }
            taken[i] = true;
            strongest[layer] = i;
        }
    }

    /** Ports x 2L, with orthonormal columns: each beam on the first polarisation, and then on the second. */
    ZMatrixRMaj basis(Choice choice) {
        int[] beams = Subsets.members(choice.i12, elements(), size);
        ZMatrixRMaj basis = new ZMatrixRMaj(ports(), coefficients());
        double scale = 1 / Math.sqrt(elements());
        for (int i = 0; i < coefficients(); i++) {
            int column = column(choice.q1, choice.q2, beams[i % size]);
            for (int element = 0; element < elements(); element++) {
                basis.set(
                        i / size * elements() + element,
                        i,
                        scale * grid.getReal(element, column),
                        scale * grid.getImag(element, column));
            }
        }
        return basis;
    }

    /**
     * The precoder with these coefficients, 2L x rank, which it scales so that the layers share a power of 1. The standard does
     * not provide for a layer whose terms cancel, and that takes the coefficient of its own number alone.
     */
    static ZMatrixRMaj precoder(ZMatrixRMaj basis, ZMatrixRMaj x) {
        for (int layer = 0; layer < x.numCols; layer++) {
            double power = Matrices.power(Matrices.column(x, layer));
            if (power < CANCELLED) {
                x.set(layer, layer, 1, 0);
                power = Matrices.power(Matrices.column(x, layer));
            }
            double scale = 1 / Math.sqrt(x.numCols * power);
            for (int i = 0; i < x.numRows; i++) {
                x.set(i, layer, scale * x.getReal(i, layer), scale * x.getImag(i, layer));
            }
        }
        return Matrices.times(basis, x);
    }

    private int column(int q1, int q2, int n) {
        return (NrPanel.OVERSAMPLING * (n % panel.n1()) + q1) * panel.beams2() + q2Values() * (n / panel.n1()) + q2;
    }
}
