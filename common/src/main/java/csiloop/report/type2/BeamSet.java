package csiloop.report.type2;

import csiloop.codebook.NrPanel;
import csiloop.math.Logs;
import csiloop.math.Matrices;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.ReportFormat;
import csiloop.report.search.LagTable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** The L orthogonal beams that all layers and both polarisations combine (TS 38.214, 5.2.2.2.3). Immutable. */
public final class BeamSet {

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

    private final LagTable lags;

    public BeamSet(NrPanel panel, int size) {
        this.panel = panel;
        this.size = size;
        grid = Matrices.ofPhases(
                elements(),
                panel.beams1() * panel.beams2(),
                1,
                (element, beam) ->
                        panel.turns(new NrPanel.Beam(beam / panel.beams2(), beam % panel.beams2()), element));
        lags = LagTable.of(IntStream.range(0, grid.numCols)
                .mapToObj(beam -> Matrices.column(grid, beam))
                .toList());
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

    /** The same beams, for the kernels. */
    LagTable lags() {
        return lags;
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
        int bestRotation = 0;
        int i12 = 0;
        double most = -1;
        double[] orthogonal = new double[elements()];
        int[] beams = new int[size];
        for (int rotation = 0; rotation < NrPanel.OVERSAMPLING * q2Values(); rotation++) {
            for (int n = 0; n < orthogonal.length; n++) {
                orthogonal[n] = powers[column(rotation / q2Values(), rotation % q2Values(), n)];
            }
            Subsets.largest(orthogonal, beams);
            double sum = TIE_BREAK * orthogonal[beams[0]];
            for (int n : beams) {
                sum += orthogonal[n];
            }
            if (sum > most) {
                most = sum;
                Arrays.sort(beams);
                bestRotation = rotation;
                i12 = Subsets.index(beams, elements());
            }
        }
        return new Choice(bestRotation / q2Values(), bestRotation % q2Values(), i12);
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

    /** Room for what {@link #fill} writes. */
    Basis newBasis() {
        return new Basis(new ZMatrixRMaj(size, elements()));
    }

    void fill(Choice choice, Basis basis) {
        int[] beams = Subsets.members(choice.i12, elements(), size);
        ZMatrixRMaj rows = basis.beams();

        double scale = 1 / Math.sqrt(elements());
        for (int i = 0; i < size; i++) {
            int column = column(choice.q1, choice.q2, beams[i]);
            for (int element = 0; element < elements(); element++) {
                rows.set(i, element, scale * grid.getReal(element, column), scale * grid.getImag(element, column));
            }
        }
    }

    private int column(int q1, int q2, int n) {
        return (NrPanel.OVERSAMPLING * (n % panel.n1()) + q1) * panel.beams2() + q2Values() * (n / panel.n1()) + q2;
    }
}
