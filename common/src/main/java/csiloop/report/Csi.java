package csiloop.report;

import csiloop.api.Internal;
import csiloop.link.CodewordLayers;
import csiloop.radio.Band;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;

/**
 * What a BS believes about one UE's channel, whatever the format that told it. Nobody changes the matrices or the array.
 *
 * @param precoders ports x rank with total power 1, for each frequency sample
 * @param cqi 0 to 15 for each subband of the grid, covering all layers, or those of the first codeword if there are two
 * @param cqiSubframe when the CQIs were measured
 * @param forPairing the rank-1 precoders and lower-bound CQIs for MU-MIMO, if the report has them
 * @param secondCqi the same for a second codeword, which needs a rank above 1. The cell then sends two blocks
 * @param later the same for each further interval of time, if the report has several
 */
public record Csi(
        int rank,
        List<ZMatrixRMaj> precoders,
        int[] cqi,
        int cqiSubframe,
        Optional<Csi> forPairing,
        Optional<int[]> secondCqi,
        @Internal List<Csi> later) {
    @Internal
    public Csi {}

    public Csi(
            int rank,
            List<ZMatrixRMaj> precoders,
            int[] cqi,
            int cqiSubframe,
            Optional<Csi> forPairing,
            Optional<int[]> secondCqi) {
        this(rank, precoders, cqi, cqiSubframe, forPairing, secondCqi, List.of());
    }

    public Csi(int rank, List<ZMatrixRMaj> precoders, int[] cqi, int cqiSubframe, Optional<Csi> forPairing) {
        this(rank, precoders, cqi, cqiSubframe, forPairing, Optional.empty());
    }

    public Csi(int rank, List<ZMatrixRMaj> precoders, int[] cqi, int cqiSubframe) {
        this(rank, precoders, cqi, cqiSubframe, Optional.empty());
    }

    /** From the subband CQIs of one codeword, or of two. */
    public static Csi ofCodewords(int rank, List<ZMatrixRMaj> precoders, List<int[]> cqi, int cqiSubframe) {
        return new Csi(
                rank,
                precoders,
                cqi.get(0),
                cqiSubframe,
                Optional.empty(),
                cqi.stream().skip(1).findFirst());
    }

    /** The first of these, with the others as its further intervals. */
    @Internal
    public static Csi ofIntervals(List<Csi> intervals) {
        Csi first = intervals.get(0);
        return new Csi(
                first.rank,
                first.precoders,
                first.cqi,
                first.cqiSubframe,
                first.forPairing,
                first.secondCqi,
                intervals.subList(1, intervals.size()));
    }

    @Internal
    public Csi interval(int number) {
        return number == 0 ? this : later.get(number - 1);
    }

    /** The layers of each codeword that it has CQIs for. */
    @Internal
    public List<CodewordLayers> codewords() {
        return secondCqi.isPresent() ? CodewordLayers.ofRank(rank) : CodewordLayers.together(rank);
    }

    /** With NR's codewords: one up to rank 4, which takes the lower of two CQIs, and two above. */
    @Internal
    public Csi withNrCodewords() {
        int[] second = secondCqi.orElse(cqi);
        if (CodewordLayers.ofNrRank(rank).size() == 2) {
            return new Csi(rank, precoders, cqi, cqiSubframe, forPairing, Optional.of(second));
        }
        int[] lower = new int[cqi.length];
        Arrays.setAll(lower, subband -> Math.min(cqi[subband], second[subband]));
        return new Csi(rank, precoders, lower, cqiSubframe, forPairing);
    }

    /** The subband CQIs of codeword 0 or 1. */
    @Internal
    public int[] cqiOf(int codeword) {
        return codeword == 0 ? cqi : secondCqi.orElseThrow();
    }

    /** One precoder for each of some bands that tile the grid, repeated for each sample of its band. */
    public static List<ZMatrixRMaj> perSample(List<Band> bands, List<ZMatrixRMaj> perBand) {
        ZMatrixRMaj[] precoders = new ZMatrixRMaj[bands.get(bands.size() - 1).end()];
        for (int i = 0; i < bands.size(); i++) {
            ZMatrixRMaj w = perBand.get(i);
            for (int sample = bands.get(i).first(), end = bands.get(i).end(); sample != end; sample++) {
                precoders[sample] = w;
            }
        }
        return Arrays.asList(precoders);
    }
}
