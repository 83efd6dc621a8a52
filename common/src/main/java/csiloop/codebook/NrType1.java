package csiloop.codebook;

import csiloop.math.Matrices;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;

/**
 * NR's Type I single-panel codebook (TS 38.214, 5.2.2.2.1) on one CSI-RS resource, or on each of K. Each port then drives K
 * neighbouring antennas, and resource k weights them with column k of the DFT matrix. The CRI is the first field of an index.
 */
public final class NrType1 extends TableCodebook {
    public static final String CRI = "cri";

    private final int resources;

    NrType1(Codebook ofPorts, int resources) {
        super(
                ofPorts.ports() * resources,
                ofPorts.ranks(),
                rank -> resources == 1
                        ? ofPorts.fields(rank)
                        : Stream.concat(Stream.of(new IndexField(CRI, resources, true)), ofPorts.fields(rank).stream())
                                .toList(),
                resources == 1
                        ? ofPorts::precoder
                        : (rank, index) -> steered(
                                ofPorts.precoder(rank, index % ofPorts.size(rank)),
                                index / ofPorts.size(rank),
                                resources));
        this.resources = resources;
    }

    public int resources() {
        return resources;
    }

    /** The fields of the PMI proper, without the CRI. */
    public List<IndexField> pmiFields(int rank) {
        List<IndexField> all = fields(rank);
        return all.subList(resources == 1 ? 0 : 1, all.size());
    }

    private static ZMatrixRMaj steered(ZMatrixRMaj w, int resource, int resources) {
        ZMatrixRMaj weights = Matrices.ofPhases(
                resources, 1, 1 / Math.sqrt(resources), (i, unused) -> (double) (i * resource) / resources);
        ZMatrixRMaj antennasOfPorts = new ZMatrixRMaj(w.numRows * resources, w.numRows);
        for (int antenna = 0; antenna < antennasOfPorts.numRows; antenna++) {
            int place = antenna % resources;
            antennasOfPorts.set(antenna, antenna / resources, weights.getReal(place, 0), weights.getImag(place, 0));
        }
        return Matrices.times(antennasOfPorts, w);
    }
}
