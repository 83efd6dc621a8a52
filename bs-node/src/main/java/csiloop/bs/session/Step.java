package csiloop.bs.session;

import csiloop.prediction.Prediction;
import csiloop.v1.Allocation;
import csiloop.v1.SchemeChange;
import csiloop.v1.UplinkGrant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** What the cell sends in one subframe, and what the BS therefore expects in answer. */
public record Step(
        int drop,
        int subframe,
        List<Allocation> allocations,
        List<SchemeChange> changes,
        List<UplinkGrant> grants,
        List<Integer> csiRequests,
        Due due) {
    /** The first two go from each UE that is due to report to the subframe that it reports on. The third has those that may measure. */
    public record Due(Map<Integer, Integer> csi, Map<Integer, Integer> codewords, Map<Integer, Measuring> measuring) {}

    /** What a UE would do with an observation of a subframe. {@code regardless} says that it measures even without a report. */
    public record Measuring(int subframe, Prediction prediction, boolean regardless) {}

    /** The parts of all cells, in their order. */
    public static Step joined(List<Step> parts) {
        Step first = parts.get(0);
        if (parts.size() == 1) {
            return first;
        }
        Due due = new Due(new HashMap<>(), new HashMap<>(), new HashMap<>());
        for (Step part : parts) {
            due.csi.putAll(part.due.csi);
            due.codewords.putAll(part.due.codewords);
            due.measuring.putAll(part.due.measuring);
        }
        return new Step(
                first.drop,
                first.subframe,
                all(parts, Step::allocations),
                all(parts, Step::changes),
                all(parts, Step::grants),
                all(parts, Step::csiRequests),
                due);
    }

    private static <T> List<T> all(List<Step> parts, Function<Step, List<T>> of) {
        List<T> all = new ArrayList<>();
        for (int part = 0; part < parts.size(); part++) {
            List<T> own = of.apply(parts.get(part));
            for (int i = 0; i < own.size(); i++) {
                all.add(own.get(i));
            }
        }
        return all;
    }
}
