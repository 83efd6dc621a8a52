package csiloop.lab.conform.ue;

import csiloop.lab.conform.rig.Trial;
import csiloop.link.Observation;
import csiloop.math.Draws;
import csiloop.math.Logs;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.math.Subspaces;
import csiloop.radio.Response;
import csiloop.report.type2.TypeTwoKind;
import csiloop.v1.FeedbackScheme;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * One subframe of a channel whose eigenvectors a Type II codebook can name exactly. They combine L orthogonal beams, with
 * amplitudes and phases from the codebook's alphabets. For enhanced Type II each coefficient has one delay tap.
 */
final class BeamChannel {
    private static final RandomKey KEY = new RandomKey(38_214, 0);
    private static final int OVERSAMPLING = 4;

    /** By layer and then i mod 4. If layer l gives coefficient i this sign and the amplitude of i xor l, all are orthogonal. */
    private static final int[][] SIGNS = {{1, 1, 1, 1}, {-1, 1, -1, 1}, {-1, 1, 1, -1}, {-1, -1, 1, 1}};

    private static final double LAYER_STEP_DB = 2;

    /** The layers above the subframe's rank are so much weaker. */
    private static final double UNUSED_DB = 30;

    private final Draws draws;
    private final FeedbackScheme told;
    private final int samples;
    private final int bandSamples;
    private final ZMatrixRMaj basis;

    /** For each PMI subband, 2L x the highest rank allowed. */
    private final List<ZMatrixRMaj> coefficients;

    private final Observation observation;

    BeamChannel(Trial trial, int subframe) {
        draws = KEY.draws("channel", 0, subframe);
        told = trial.configuration().getSchemes(0);
        samples = trial.grid().samples();
        int subband = told.getNrReport().getSubbandPmi()
                ? trial.grid().subbands().get(0).samples()
                : samples;
        int ports = trial.configuration().getPorts();
        Object codebook = trial.schemes(0).schemes().get(0).context().precoders();
        if (codebook instanceof TypeTwoKind.Enhanced enhanced) {
            bandSamples = subband / enhanced.pmiPerSubband();
            basis = drawBasis(ports, enhanced.beams().coefficients() / 2);
            coefficients = drawCoefficients(tappedTurns());
        } else {
            TypeTwoKind.Plain plain = (TypeTwoKind.Plain) codebook;
            bandSamples = subband;
            basis = drawBasis(ports, plain.beams().coefficients() / 2);
            // With subband amplitudes and more than two beams, the weak coefficients have only four phases.
            coefficients =
                    drawCoefficients(freeTurns(plain.subbandAmplitude() && basis.numCols > 4 ? 4 : plain.phases()));
        }
        observation = drawObservation(subframe, trial.schemes(0).antennas());
    }

    Observation observation() {
        return observation;
    }

    /** Ports x 2L, with orthonormal columns: each beam on the first polarisation, and then on the second. */
    ZMatrixRMaj basis() {
        return basis;
    }

    /** The eigenvectors at a sample, in that basis. They have norm 1, and the strongest is the first. */
    ZMatrixRMaj eigenvectors(int sample) {
        return coefficients.get(sample / bandSamples);
    }

    /** A set of beams that fills whole rows or whole columns of the grid would suit other rotations too, and is drawn again. */
    private ZMatrixRMaj drawBasis(int ports, int count) {
        int elements = ports / 2;
        int n2 = Integer.parseInt(told.getCodebookParametersOrThrow("n2"));
        int n1 = elements / n2;
        int[] beams = Arrays.copyOf(draws.permutation(elements), count);
        if (closed(beams, n -> n / n1 * n1 + (n + 1) % n1) || (n2 > 1 && closed(beams, n -> (n + n1) % elements))) {
            return drawBasis(ports, count);
        }
        double q1 = (double) draws.below(OVERSAMPLING) / OVERSAMPLING;
        double q2 = (double) draws.below(OVERSAMPLING) / OVERSAMPLING;
        ZMatrixRMaj drawn = new ZMatrixRMaj(ports, 2 * count);
        for (int i = 0; i < 2 * count; i++) {
            int across = beams[i % count] % n1;
            int up = beams[i % count] / n1;
            for (int element = 0; element < elements; element++) {
                int column = element / n2;
                double turns = (across + q1) * column / n1 + (up + q2) * (element % n2) / n2;
                set(drawn, i / count * elements + element, i, 1 / Math.sqrt(elements), turns);
            }
        }
        return drawn;
    }

    private static boolean closed(int[] beams, IntUnaryOperator neighbour) {
        return Arrays.stream(beams)
                .map(neighbour)
                .allMatch(n -> Arrays.stream(beams).anyMatch(beam -> beam == n));
    }

    private int bands() {
        return (samples + bandSamples - 1) / bandSamples;
    }

    /** The phases by band and then coefficient, each drawn by itself. */
    private double[][] freeTurns(int alphabet) {
        double[][] turns = new double[bands()][basis.numCols];
        for (double[] band : turns) {
            Arrays.setAll(band, i -> (double) draws.below(alphabet) / alphabet);
        }
        return turns;
    }

    /** The same from three of four neighbouring taps, or from two where ranks 3 and 4 may have no more. */
    private double[][] tappedTurns() {
        int[] taps = draws.permutation(4);
        double[][] turns = new double[bands()][basis.numCols];
        for (int i = 0; i < basis.numCols; i++) {
            int tap = taps[draws.below(Collections.max(told.getRanksList()) > 2 ? 2 : 3)];
            double first = draws.below(16) / 16.0;
            for (int band = 0; band < turns.length; band++) {
                turns[band][i] = first + (double) band * tap / turns.length;
            }
        }
        return turns;
    }

    /** One amplitude is the strongest, and the others are 3 to 9 dB below it. In half the subframes one of them is 0. */
    private List<ZMatrixRMaj> drawCoefficients(double[][] turns) {
        int size = basis.numCols;
        double[] powers = new double[size];
        Arrays.setAll(powers, i -> 1.0 / (2 << draws.below(3)));
        int[] places = draws.permutation(size);
        powers[places[0]] = 1;
        powers[places[1]] *= draws.below(2);
        double total = Arrays.stream(powers).sum();
        return Arrays.stream(turns)
                .map(band -> {
                    ZMatrixRMaj x = new ZMatrixRMaj(size, Collections.max(told.getRanksList()));
                    for (int layer = 0; layer < x.numCols; layer++) {
                        for (int i = 0; i < size; i++) {
                            set(x, i, layer, SIGNS[layer][i % 4] * Math.sqrt(powers[i ^ layer] / total), band[i]);
                        }
                    }
                    return x;
                })
                .toList();
    }

    /** The strongest eigenvector alone would have an SNR from 10 to 25 dB. */
    private Observation drawObservation(int subframe, int antennas) {
        int rank = told.getRanks(draws.below(told.getRanksCount()));
        ZMatrixRMaj arrivals = Subspaces.polar(draws.gaussianMatrix(antennas, coefficients.get(0).numCols));
        for (int layer = 0; layer < arrivals.numCols; layer++) {
            double gain = Math.sqrt(Logs.fromDb(-layer * LAYER_STEP_DB - (layer < rank ? 0 : UNUSED_DB)));
            Matrices.setColumns(arrivals, layer, Matrices.scaled(Matrices.column(arrivals, layer), gain));
        }
        List<ZMatrixRMaj> h = IntStream.range(0, samples)
                .mapToObj(sample ->
                        Matrices.times(arrivals, Matrices.adjoint(Matrices.times(basis, eigenvectors(sample)))))
                .toList();
        return new Observation(subframe, Response.of(h), (float) Logs.fromDb(-draws.uniform(10, 25)));
    }

    private static void set(ZMatrixRMaj matrix, int row, int column, double size, double turns) {
        double radians = 2 * Math.PI * turns;
        matrix.set(row, column, size * StrictMath.cos(radians), size * StrictMath.sin(radians));
    }
}
