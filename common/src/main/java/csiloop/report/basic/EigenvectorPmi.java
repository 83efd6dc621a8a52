package csiloop.report.basic;

import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.Subspaces;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.report.Csi;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.ReportFormat;
import csiloop.report.ReportingUe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.ejml.data.ZMatrixRMaj;

/**
 * Precoders as each band's strongest eigenvectors, unquantised. They are sent up to the highest rank allowed, so that
 * the BS has a precoder for whichever rank it decodes.
 */
public record EigenvectorPmi(int ports, int maxRank, List<Band> bands) implements PmiFormat {
    @Override
    public Set<FieldKind> fieldKinds() {
        return Set.of();
    }

    @Override
    public boolean suitsMultiUser() {
        return true;
    }

    @Override
    public void describe(ReportFormat.Cursor cursor, int rank, OptionalInt heldW1) {
        float[] floats = cursor.unquantised(bands.size() * floatsPerBand());
        for (int band = 0; band < bands.size(); band++) {
            double power = Matrices.power(precoder(floats, band, rank));
            cursor.require(Math.abs(power - 1) < 1e-3, "eigenvectors without unit norm");
        }
    }

    @Override
    public Pmi read(Fields fields, int rank, OptionalInt heldW1) {
        return pmi(fields.unquantised(), rank);
    }

    @Override
    public Selector selector(ReportingUe ue, Kernels kernels) {
        return new Selector() {
            private int subframe = -1;
            private float[] floats = new float[0];

            @Override
            public Pmi select(Observation observation, int rank, OptionalInt heldW1) {
                // All ranks of one report share the decomposition.
                if (observation.subframe() != subframe) {
                    subframe = observation.subframe();
                    floats = eigenvectors(observation.h());
                }
                return pmi(floats, rank);
            }
        };
    }

    private float[] eigenvectors(Response h) {
        float[] floats = new float[bands.size() * floatsPerBand()];
        for (int band = 0; band < bands.size(); band++) {
            ZMatrixRMaj v = Subspaces.dominant(h.stacked(bands.get(band)), maxRank);
            for (int i = 0; i < floatsPerBand(); i++) {
                floats[band * floatsPerBand() + i] = (float) v.data[i];
            }
        }
        return floats;
    }

    private Pmi pmi(float[] floats, int rank) {
        List<ZMatrixRMaj> precoders = new ArrayList<>();
        for (int band = 0; band < bands.size(); band++) {
            precoders.add(precoder(floats, band, rank));
        }
        return new Pmi(rank, 0, Csi.perSample(bands, precoders), fields -> fields.setUnquantised(floats));
    }

    private ZMatrixRMaj precoder(float[] floats, int band, int rank) {
        ZMatrixRMaj v = new ZMatrixRMaj(ports, maxRank);
        Arrays.setAll(v.data, i -> floats[band * floatsPerBand() + i] / Math.sqrt(rank));
        return Matrices.firstColumns(v, rank);
    }

    private int floatsPerBand() {
        return 2 * ports * maxRank;
    }
}
