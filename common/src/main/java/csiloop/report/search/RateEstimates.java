package csiloop.report.search;

import csiloop.link.Observation;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.radio.Response;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.decompose.chol.CholeskyDecompositionInner_ZDRM;
import org.jspecify.annotations.Nullable;

/**
 * Rough rates of all the W1s of a Type I codebook, from the mean R of H^H H / N0 over the band. At the low ranks, each layer
 * counts with the power of its beam, as if it were alone. At the others, a W1 counts with log2 det(I + W^H R W). One thread owns it.
 */
final class RateEstimates {
    /** This share of R's mean diagonal is added to that, so that rounding cannot keep R from having a root. */
    private static final double LOADING = 1e-4;

    private final BeamTable table;
    private final Kernels kernels;
    private final int ports;
    private final FloatMatrix covariance;

    /** The sum of the covariance's blocks for the two polarisations. */
    private final FloatMatrix ofBeams;

    private final FloatMatrix product;

    /** For each beam, the SNR of a layer that has it and all the power. */
    private final float[] snr;

    private final Map<Integer, KernelScorer> capacities = new HashMap<>();
    private FloatMatrix stacked = FloatMatrix.zeros(0, 0);
    private FloatMatrix adjoint = stacked;
    private @Nullable Observation measured;

    /** A channel of one sample whose H^H H / N0 is R. */
    private @Nullable Observation root;

    RateEstimates(BeamTable table, Kernels kernels) {
        this.table = table;
        this.kernels = kernels;
        ports = 2 * table.beams().rows();
        covariance = FloatMatrix.zeros(ports, ports);
        ofBeams = FloatMatrix.compact(ports / 2, ports / 2);
        product = FloatMatrix.zeros(ports / 2, table.beams().columns());
        snr = new float[table.beams().columns()];
    }

    /** For each W1, in bits per resource element. It is negative if the W1 has no allowed precoder. */
    @SuppressWarnings("ReferenceEquality")
    float[] of(Observation observation, int rank, int w2Values, IntPredicate allowed) {
        // Observations reuse their response, so only the very same one is known to hold the same channel.
        if (observation != measured) {
            measured = observation;
            root = null;
            measureCovariance(observation);
            measureBeams();
        }
        float[] rates = rank < BeamTable.MIN_RANK_BY_SUBSPACE ? byBeams(rank, w2Values) : bySubspace(rank);
        for (int w1 = 0; w1 < rates.length; w1++) {
            int w2 = 0;
            while (w2 < w2Values && !allowed.test(w1 * w2Values + w2)) {
                w2++;
            }
            rates[w1] = w2 == w2Values ? -1 : rates[w1] > 0 ? rates[w1] : 0;
        }
        return rates;
    }

    private float[] byBeams(int rank, int w2Values) {
        int[] beamOf = Objects.requireNonNull(table.beamOf().get(rank));
        int count = beamOf.length / rank / w2Values;
        FloatMatrix gains = FloatMatrix.zeros(1, count);
        float share = 1f / rank;
        for (int w1 = 0, at = 0; w1 < count; w1++) {
            float most = 1;
            for (int w2 = 0; w2 < w2Values; w2++) {
                float gain = 1;
                for (int end = at + rank; at < end; at++) {
                    gain *= 1 + share * snr[beamOf[at]];
                }
                most = gain > most ? gain : most;
            }
            gains.re()[w1] = most;
        }
        float[] rates = new float[gains.stride()];
        kernels.addLog2(gains, 1, rates, 0);
        return Arrays.copyOf(rates, count);
    }

    private float[] bySubspace(int rank) {
        LaneTable spaces = Objects.requireNonNull(table.subspaces().get(rank));
        if (root == null) {
            root = root();
        }
        Scores scores = capacities
                .computeIfAbsent(rank, unused -> new KernelScorer(kernels, SelectionRule.CAPACITY, spaces, ports))
                .score(root, List.of(new Band(0, 1)));
        float[] rates = new float[spaces.laneOf().length];
        for (int w1 = 0; w1 < rates.length; w1++) {
            rates[w1] = scores.of(0, w1);
        }
        return rates;
    }

    private void measureCovariance(Observation observation) {
        Response h = observation.h();
        int rows = h.rx() * h.samples();
        if (stacked.rows() != rows) {
            stacked = FloatMatrix.zeros(rows, ports);
            adjoint = FloatMatrix.compact(ports, rows);
        }
        float scale = 1 / (observation.noise() * h.samples());
        FloatMatrix values = h.values();
        for (int row = 0; row < rows; row++) {
            int from = values.index(row / h.rx(), row % h.rx() * ports);
            System.arraycopy(values.re(), from, stacked.re(), stacked.index(row, 0), ports);
            System.arraycopy(values.im(), from, stacked.im(), stacked.index(row, 0), ports);
            for (int port = 0; port < ports; port++) {
                adjoint.re()[port * rows + row] = values.re()[from + port] * scale;
                adjoint.im()[port * rows + row] = values.im()[from + port] * -scale;
            }
        }
        kernels.multiply(adjoint, stacked, covariance);
    }

    private void measureBeams() {
        int half = ports / 2;
        for (int i = 0; i < half; i++) {
            for (int k = 0; k < half; k++) {
                int first = covariance.index(i, k);
                int second = covariance.index(half + i, half + k);
                ofBeams.set(
                        i,
                        k,
                        covariance.re()[first] + covariance.re()[second],
                        covariance.im()[first] + covariance.im()[second]);
            }
        }
        FloatMatrix beams = table.beams();
        kernels.multiply(ofBeams, beams, product);
        Arrays.fill(snr, 0);
        for (int port = 0; port < half; port++) {
            for (int lane = 0, at = beams.index(port, 0); lane < snr.length; lane++, at++) {
                snr[lane] += beams.re()[at] * product.re()[at] + beams.im()[at] * product.im()[at];
            }
        }
    }

    private Observation root() {
        double trace = Float.MIN_NORMAL;
        for (int i = 0; i < ports; i++) {
            trace += covariance.re()[covariance.index(i, i)];
        }
        ZMatrixRMaj r = new ZMatrixRMaj(ports, ports);
        for (int i = 0; i < ports; i++) {
            r.setReal(i, i, covariance.re()[covariance.index(i, i)] / trace + LOADING / ports);
            for (int k = i + 1; k < ports; k++) {
                int at = covariance.index(i, k);
                r.set(i, k, covariance.re()[at] / trace, covariance.im()[at] / trace);
            }
        }
        CholeskyDecompositionInner_ZDRM cholesky = new CholeskyDecompositionInner_ZDRM(false);
        cholesky.decompose(r);
        return new Observation(0, Response.of(List.of(cholesky.getT(null))), (float) (1 / trace));
    }
}
