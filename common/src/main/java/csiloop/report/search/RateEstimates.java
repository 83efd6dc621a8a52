package csiloop.report.search;

import csiloop.link.Observation;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.radio.Response;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Rough rates of all the W1s of a Type I codebook, from the mean R of H^H H / N0 over the band. At the low ranks, each layer
 * counts with the power of its beam, as if it were alone. At the others, a W1 counts with log2 det(I + W^H R W). One thread owns it.
 */
final class RateEstimates {
    private final BeamTable table;
    private final Kernels kernels;
    private final int ports;
    private final FloatMatrix covariance;

    /** The sum of the covariance's blocks for the two polarisations. */
    private final FloatMatrix ofBeams;

    /** The real parts have, for each beam, the SNR of a layer that has it and all the power. */
    private final LagTable.Gram snr;

    private final Map<Integer, Scratch> scratchByRank = new HashMap<>();
    private FloatMatrix stacked = FloatMatrix.zeros(0, 0);
    private FloatMatrix adjoint = stacked;

    /** {@code gains} has the factors of 2^rate, and a lane for each W1 or for each subspace. */
    private record Scratch(Optional<LagTable.Gram> gram, FloatMatrix gains, float[] byLane, float[] byW1) {}

    RateEstimates(BeamTable table, Kernels kernels) {
        this.table = table;
        this.kernels = kernels;
        ports = table.codebook().ports();
        covariance = FloatMatrix.zeros(ports, ports);
        ofBeams = FloatMatrix.zeros(ports / 2, ports / 2);
        snr = table.beams().newGram();
    }

    void take(Observation observation) {
        measureCovariance(observation);
        measureBeams();
    }

    /** For each W1, in bits per resource element. It is negative if the W1 has no allowed precoder, and valid until the next call. */
    float[] of(int rank, int w2Values, IntPredicate allowed) {
        Optional<LagTable> subspaces = table.subspaces(rank);
        Scratch s = scratchByRank.get(rank);
        if (s == null) {
            s = newScratch(rank, w2Values);
            scratchByRank.put(rank, s);
        }
        int[] laneOf = table.laneOf(rank);
        if (subspaces.isPresent()) {
            bySubspace(subspaces.get(), s);
        } else {
            byBeams(rank, w2Values, laneOf, s);
        }
        Arrays.fill(s.byLane, 0);
        kernels.addLog2(s.gains, 1, s.byLane, 0);
        for (int w1 = 0; w1 < s.byW1.length; w1++) {
            int w2 = 0;
            while (w2 < w2Values && !allowed.test(w1 * w2Values + w2)) {
                w2++;
            }
            float rate = s.byLane[subspaces.isPresent() ? laneOf[w1] : w1];
            s.byW1[w1] = w2 == w2Values ? -1 : rate > 0 ? rate : 0;
        }
        return s.byW1;
    }

    private Scratch newScratch(int rank, int w2Values) {
        float[] byW1 = new float[table.codebook().size(rank) / w2Values];
        Optional<LagTable.Gram> gram = table.subspaces(rank).map(LagTable::newGram);
        FloatMatrix gains = gram.isPresent()
                ? FloatMatrix.zeros(rank, gram.get().values().columns())
                : FloatMatrix.zeros(1, byW1.length);

        return new Scratch(gram, gains, new float[gains.stride()], byW1);
    }

    private void byBeams(int rank, int w2Values, int[] beamOf, Scratch s) {
        float share = 1f / rank;
        float[] ofBeam = snr.values().re();
        for (int w1 = 0, at = 0; w1 < s.byW1.length; w1++) {
            // Positive floats have the order of their bits, and ints find their maximum without a branch.
            int most = Float.floatToRawIntBits(1);
            for (int w2 = 0; w2 != w2Values; w2++) {
                float gain = 1;
                for (int end = at + rank; at != end; at++) {
                    gain *= 1 + share * ofBeam[beamOf[at]];
                }
                most = Math.max(most, Float.floatToRawIntBits(gain));
            }
            s.gains.re()[w1] = Float.intBitsToFloat(most);
        }
    }

    private void bySubspace(LagTable spaces, Scratch s) {
        spaces.gram(covariance, kernels, s.gram.orElseThrow());
        FloatMatrix gram = s.gram.orElseThrow().values();
        for (int layer = 0; layer < spaces.rank(); layer++) {
            for (int at = gram.index(layer * spaces.rank() + layer, 0), end = at + gram.columns(); at < end; at++) {
                gram.re()[at] += 1;
            }
        }
        kernels.invert(gram, spaces.rank(), s.gains);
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
        table.beams().gram(ofBeams, kernels, snr);
    }
}
