package csiloop.report.lte;

import csiloop.link.CodewordLayers;
import csiloop.link.CqiTable;
import csiloop.link.Lmmse;
import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.report.Fields;
import csiloop.report.Report;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.report.basic.CodewordCqi;
import csiloop.report.search.BandScorer;
import csiloop.report.search.IndexChoice;
import csiloop.report.search.Scores;
import java.util.List;
import java.util.Optional;

/** The UE's end of a periodic mode. It searches only the allowed precoders that its reports can name. Ties go to the lowest. */
final class PucchReporter implements ReportMode.Reporter {
    /** A precoder for a band, each codeword's CQI with it, and the bits that these promise in a resource element. */
    private record Choice(int rank, int i1, int i2, int[] cqi, double promisedBits) {}

    private final PucchMode mode;
    private final PucchState state;
    private final Optional<BandScorer> scorer;
    private final Band whole;
    private final Lmmse receiver = new Lmmse();

    PucchReporter(PucchMode mode, ReportingUe ue, Kernels kernels) {
        this.mode = mode;
        state = new PucchState(mode, ue);
        whole = new Band(0, mode.context().grid().samples());
        scorer = mode.search().map(search -> search.scorer(kernels));
    }

    @Override
    public Report report(Observation observation) {
        PucchType type = state.type(observation.subframe());
        Fields fields = new Fields();
        if (type.tellsRank()) {
            writeRank(type, observation, fields);
        } else if (type.coversSubband()) {
            writeSubband(type, observation, fields);
        } else {
            write(type, choose(type, observation, whole), fields);
        }
        Report report = new Report(state.format(observation.subframe()), fields);
        state.take(type, fields);
        return report;
    }

    private void writeRank(PucchType type, Observation observation, Fields fields) {
        PucchType wideband = mode.types().wideband();
        List<Choice> choices = mode.context().ranks().stream()
                .map(rank -> best(
                        observation,
                        whole,
                        rank,
                        mode.allowed().usableI1(rank),
                        or(wideband.i2Values(mode.codebook(), rank), 0)))
                .toList();
        Choice best = choices.get(mostPromising(choices));
        if (type == PucchType.TYPE_5) {
            fields.add(PucchFormats.JOINT, mode.formats().joints().indexOf(new PucchFormats.Joint(best.rank, best.i1)));
            return;
        }
        fields.add(PucchFormats.RI, best.rank - 1);
        if (type == PucchType.TYPE_6) {
            // PTI 1 calls for reports of type 1a, whose few values of i2 a restriction may all forbid.
            boolean i1Serves = best.rank == state.rank()
                    && mode.allowed().leavesI2(PucchType.TYPE_1A, best.rank, state.i1())
                    && choose(wideband, observation, whole).promisedBits >= best.promisedBits;
            fields.add(PucchFormats.PTI, i1Serves ? 1 : 0);
        }
    }

    private void writeSubband(PucchType type, Observation observation, Fields fields) {
        int part = state.part(observation.subframe());
        List<Choice> choices = mode.context().grid().subbands().stream()
                .skip(mode.parts().first(part))
                .limit(mode.parts().size(part))
                .map(band -> choose(type, observation, band))
                .toList();
        int label = mostPromising(choices);
        write(type, choices.get(label), fields);
        fields.add(PucchFormats.LABEL, label);
    }

    private void write(PucchType type, Choice choice, Fields fields) {
        if (type != PucchType.TYPE_2A) {
            fields.add(PucchFormats.CQI, choice.cqi[0]);
            if (choice.cqi.length > 1) {
                fields.add(PucchFormats.SPATIAL, PucchFormats.spatialValue(choice.cqi[0], choice.cqi[1]));
            }
        }
        List<Integer> i1Values = type.i1Values(mode.codebook(), choice.rank);
        if (!i1Values.isEmpty()) {
            fields.add(PucchFormats.I1, i1Values.indexOf(choice.i1));
        }
        List<Integer> i2Values = type.i2Values(mode.codebook(), choice.rank);
        if (!i2Values.isEmpty()) {
            fields.add(PucchFormats.PMI, i2Values.indexOf(choice.i2));
        }
    }

    /** At the rank last reported, and with each index that this type does not send as it was last reported. */
    private Choice choose(PucchType type, Observation observation, Band band) {
        int rank = state.rank();
        // An i1 is worth what its best i2 will give.
        PucchType withI2 = type == PucchType.TYPE_2A ? PucchType.TYPE_2B : type;
        return best(
                observation,
                band,
                rank,
                or(type.i1Values(mode.codebook(), rank), state.i1()),
                or(withI2.i2Values(mode.codebook(), rank), state.i2()));
    }

    private Choice best(Observation observation, Band band, int rank, List<Integer> i1Values, List<Integer> i2Values) {
        int[] indices = i1Values.stream()
                .flatMapToInt(i1 -> i2Values.stream().mapToInt(i2 -> mode.index(rank, i1, i2)))
                .filter(index -> mode.restriction().allows(rank, index))
                .toArray();
        int best = indices[0];
        if (indices.length > 1) {
            Scores scores = scorer.orElseThrow().score(observation, rank, List.of(band));
            best = indices[IndexChoice.highest(indices.length, i -> scores.of(0, indices[i]))];
        }
        int perI1 = IndexChoice.w2Values(mode.codebook(), rank);
        int bestI1 = best / perI1;
        int bestI2 = best % perI1;
        CqiTable table = mode.context().cqiTable();
        CodewordCqi expected = new CodewordCqi(observation, mode.precoders(rank, bestI1, bestI2), table, receiver);
        List<CodewordLayers> codewords = mode.codewords(rank);
        int[] cqi = new int[codewords.size()];
        double bits = 0;
        for (int codeword = 0; codeword < cqi.length; codeword++) {
            cqi[codeword] = expected.level(codewords.get(codeword), band);
            bits += codewords.get(codeword).count() * table.efficiency(cqi[codeword]);
        }
        return new Choice(rank, bestI1, bestI2, cqi, bits);
    }

    private static int mostPromising(List<Choice> choices) {
        return IndexChoice.highest(choices.size(), i -> choices.get(i).promisedBits);
    }

    private static List<Integer> or(List<Integer> values, int held) {
        return values.isEmpty() ? List.of(held) : values;
    }
}
