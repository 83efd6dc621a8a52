package csiloop.report.search;

import csiloop.link.Observation;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * {@link SelectionRule#SUM_RATE} for the precoders of one W1 at a time, on some of a channel's samples. The samples are the lanes. It
 * owns scratch space, so it belongs to one thread.
 */
final class BlockScorer {
    private final Kernels kernels;
    private final List<Band> bands;
    private final int rx;

    /** The samples that are scored, and for each band the end of its own among them. */
    private final int[] samples;

    private final int[] ends;
    private final int lanes;

    /** A row for each port, with receive antenna r of sample s in column r * lanes + s. */
    private final FloatMatrix channel;

    private final @Nullable Scratch[] scratchByRank;
    /** For each port, the channel from that row on. */
    private final FloatMatrix[] fromPort;

    /** The channel of each beam, laid out as that of a port: from each row on, and the columns of each receive antenna. */
    private FloatMatrix[] fromBeam = {};

    private final FloatMatrix[] ofAntenna;
    private float scale;

    /** Each has sample s of W2 n in lane n * lanes + s. */
    private record Scratch(
            FloatMatrix received,
            FloatMatrix[] ofAntenna,
            FloatMatrix gram,
            FloatMatrix diagonal,
            FloatMatrix pivots,
            float[] rates) {}

    /** It scores about one in {@code thinning} of each band's samples, evenly spread. */
    BlockScorer(Kernels kernels, List<Band> bands, int thinning, int rx, int ports) {
        this.kernels = kernels;
        this.bands = bands;
        this.rx = rx;
        ends = new int[bands.size()];
        IntStream.Builder chosen = IntStream.builder();
        for (int at = 0, end = 0; at < ends.length; at++) {
            Band band = bands.get(at);
            int count = (band.samples() + thinning - 1) / thinning;
            for (int i = 0; i < count; i++) {
                chosen.add(band.first() + (2 * i + 1) * band.samples() / (2 * count));
            }
            end += count;
            ends[at] = end;
        }
        samples = chosen.build().toArray();
        lanes = FloatMatrix.padded(samples.length);
        channel = FloatMatrix.zeros(ports, rx * lanes);
        scratchByRank = new Scratch[ports + 1];
        fromPort = fromEachRow(channel);
        ofAntenna = new FloatMatrix[rx];
    }

    private static FloatMatrix[] fromEachRow(FloatMatrix whole) {
        FloatMatrix[] views = new FloatMatrix[whole.rows()];
        Arrays.setAll(views, row -> whole.rowRange(row, whole.rows() - row));
        return views;
    }

    List<Band> bands() {
        return bands;
    }

    void take(Observation observation) {
        scale = 1 / observation.noise();
        FloatMatrix h = observation.h().values();
        transpose(h, h.re(), channel.re());
        transpose(h, h.im(), channel.im());
    }

    private void transpose(FloatMatrix h, float[] from, float[] to) {
        int ports = channel.rows();
        for (int pair = 0; pair < rx * ports; pair++) {
            int first = channel.index(pair % ports, pair / ports * lanes);
            for (int lane = 0; lane != samples.length; lane++) {
                to[first + lane] = from[h.index(samples[lane], pair)];
            }
        }
    }

    /**
     * The sum rate of the best allowed W2s, in bits per resource element. One at least is allowed.
     *
     * @param firstIndex that of the W1's first precoder, as {@code allowed} numbers them
     * @param w2 receives the best for each band
     */
    double score(BlockFactors factors, int rank, IntPredicate allowed, int firstIndex, int[] w2) {
        int w2Values = factors.weights().rows() / rank;
        float[] rates = rates(factors, rank, w2Values);
        double sum = 0;
        for (int band = 0, first = 0; band < ends.length; first = ends[band++]) {
            float most = Float.NEGATIVE_INFINITY;
            w2[band] = -1;
            for (int each = 0; each < w2Values; each++) {
                float rate = 0;
                for (int at = each * lanes + first, end = each * lanes + ends[band]; at != end; at++) {
                    rate += rates[at];
                }
                if ((rate > most || w2[band] < 0) && allowed.test(firstIndex + each)) {
                    most = rate;
                    w2[band] = each;
                }
            }
            sum += most;
        }
        return sum / samples.length;
    }

    private float[] rates(BlockFactors factors, int rank, int w2Values) {
        if (fromBeam.length < factors.weights().columns()) {
            FloatMatrix ofBeams = FloatMatrix.zeros(factors.weights().columns(), rx * lanes);
            fromBeam = fromEachRow(ofBeams);
            Arrays.setAll(
                    ofAntenna, antenna -> ofBeams.view(0, antenna * lanes, ofBeams.rows(), lanes, ofBeams.stride()));
        }
        for (int block = 0, port = 0, row = 0; block < factors.beams().size(); block++) {
            FloatMatrix beams = factors.beams().get(block);
            kernels.multiply(beams, fromPort[port], fromBeam[row]);
            port += beams.columns();
            row += beams.rows();
        }
        Scratch s = scratch(rank, w2Values);
        for (int antenna = 0; antenna < rx; antenna++) {
            kernels.multiply(factors.weights(), ofAntenna[antenna], s.ofAntenna[antenna]);
        }

        kernels.gram(s.received, rank, scale, s.gram);
        kernels.invert(s.gram, rank, s.pivots);
        Arrays.fill(s.rates, 0);
        kernels.addLog2(s.diagonal, -1, s.rates, 0);
        return s.rates;
    }

    private Scratch scratch(int rank, int w2Values) {
        Scratch known = scratchByRank[rank];
        if (known == null) {
            int width = w2Values * lanes;
            FloatMatrix received = FloatMatrix.zeros(rx * rank, width);
            FloatMatrix[] parts = new FloatMatrix[rx];
            Arrays.setAll(parts, antenna -> received.view(antenna * rank, 0, rank * w2Values, lanes, lanes));
            FloatMatrix gram = FloatMatrix.zeros(rank * rank, width);
            known = new Scratch(
                    received, parts, gram, gram.diagonal(rank), FloatMatrix.zeros(rank, width), new float[width]);

            scratchByRank[rank] = known;
        }
        return known;
    }
}
