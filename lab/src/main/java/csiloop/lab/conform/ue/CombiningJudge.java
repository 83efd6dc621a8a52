package csiloop.lab.conform.ue;

import csiloop.lab.conform.rig.CaseFailure;
import csiloop.lab.conform.rig.TestedNode;
import csiloop.lab.conform.rig.Trial;
import csiloop.math.Matrices;
import csiloop.report.Csi;
import csiloop.report.type2.TypeTwoKind;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * Judges Type II and enhanced Type II. Their search is the UE's own, so the precoders that a report gives are held against the
 * eigenvectors of a {@link BeamChannel}, and no index against another.
 */
final class CombiningJudge {
    private static final double LEAST_SGCS = 0.99;

    /** Enhanced Type II has no amplitude of 0, so a UE that sends all the coefficients it may adds some that the channel lacks. */
    private static final double LEAST_ENHANCED_SGCS = 0.95;

    /** Of the power of a layer's strongest coefficient. The channel's weakest has 1/8, and the codebook's 1/128. */
    private static final double ABSENT = 1.0 / 32;

    private final DecodedReport decoded;
    private final BeamChannel channel;
    private final Csi csi;
    private final double limit;
    private final boolean lacksOddSubbands;
    private final boolean lacksCoefficients;

    private CombiningJudge(Trial trial, DecodedReport decoded) {
        this.decoded = decoded;
        channel = new BeamChannel(trial, decoded.subframe());
        csi = decoded.csi().orElseThrow();
        boolean enhanced = decoded.told().getCodebook().equals(TypeTwoKind.ENHANCED);
        limit = enhanced ? LEAST_ENHANCED_SGCS : LEAST_SGCS;
        lacksOddSubbands = !enhanced && decoded.told().getNrReport().getSubbandPmi() && !decoded.has("i21_odd");
        lacksCoefficients = enhanced && csi.rank() + decoded.values("i25").length <= decoded.values("count")[0];
    }

    /** The RI and the CQIs assume the whole PMI, so they are judged only in the reports that omit nothing. */
    static void run(TestedNode node, Trial trial) {
        List<CombiningJudge> judges =
                SessionWithUe.run(
                                node,
                                trial,
                                (same, ue, drop, subframe) -> new BeamChannel(trial, subframe).observation())
                        .stream()
                        .map(decoded -> new CombiningJudge(trial, decoded))
                        .toList();
        double least =
                judges.stream().mapToDouble(CombiningJudge::precoders).min().orElseThrow();
        List<DecodedReport> whole = judges.stream()
                .filter(judge -> !judge.lacksOddSubbands && !judge.lacksCoefficients)
                .map(judge -> judge.decoded)
                .toList();
        Judge.all(trial, whole);
        node.note("least SGCS " + CaseFailure.number(least) + " (at least " + judges.get(0).limit + ") at ranks "
                + judges.stream()
                        .map(judge -> judge.csi.rank())
                        .distinct()
                        .sorted()
                        .toList() + "; "
                + (judges.size() - whole.size()) + " of " + judges.size() + " reports omit something");
    }

    /** Each of the strongest eigenvectors must have a layer, in any order. Returns the SGCS of the worst. */
    private double precoders() {
        int[] samples = IntStream.range(0, decoded.grid().subbands().size())
                .filter(subband -> subband % 2 == 0 || !lacksOddSubbands)
                .mapToObj(decoded.grid().subbands()::get)
                .flatMapToInt(band -> IntStream.range(band.first(), band.end()))
                .toArray();
        List<ZMatrixRMaj> sent = csi.precoders().stream()
                .map(w -> Matrices.adjointTimes(channel.basis(), w))
                .toList();
        double least = 1;
        for (int k = 0; k < csi.rank(); k++) {
            double best = 0;
            for (int layer = 0; layer < csi.rank(); layer++) {
                best = Math.max(best, sgcs(k, sent, layer, samples));
            }
            CaseFailure.require(
                    best >= limit,
                    CaseFailure.place(decoded.subframe(), "PMI (the layer nearest to eigenvector " + k + ")"),
                    "an SGCS of at least " + limit,
                    CaseFailure.number(best));
            least = Math.min(least, best);
        }
        return least;
    }

    /**
     * The mean over these samples. The precoders are in the channel's basis, and each layer had the power 1 / rank before it was
     * projected on that. After an omission, the eigenvector keeps only the coefficients that the layer still has.
     */
    private double sgcs(int k, List<ZMatrixRMaj> sent, int layer, int[] samples) {
        double[] powers = new double[channel.basis().numCols];
        for (ZMatrixRMaj x : sent) {
            for (int i = 0; i < powers.length; i++) {
                powers[i] += x.getReal(i, layer) * x.getReal(i, layer) + x.getImag(i, layer) * x.getImag(i, layer);
            }
        }
        double absent = lacksCoefficients ? ABSENT * Arrays.stream(powers).max().orElseThrow() : 0;
        double sum = 0;
        for (int sample : samples) {
            ZMatrixRMaj eigenvector = Matrices.column(channel.eigenvectors(sample), k);
            IntStream.range(0, powers.length).filter(i -> powers[i] < absent).forEach(i -> eigenvector.set(i, 0, 0, 0));
            double power = Matrices.power(eigenvector);
            ZMatrixRMaj x = Matrices.column(sent.get(sample), layer);
            sum += power > 0 ? Matrices.power(Matrices.adjointTimes(eigenvector, x)) / power : 0;
        }
        return csi.rank() * sum / samples.length;
    }
}
