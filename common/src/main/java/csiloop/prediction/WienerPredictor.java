package csiloop.prediction;

import csiloop.link.Observation;
import csiloop.math.FloatMatrix;
import csiloop.radio.Response;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_ZDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Predicts each entry as a weighted sum of its newest observations. The weights are those that would have had the least squared
 * error on the UE's own past, so it needs neither the speed nor a model.
 */
final class WienerPredictor implements Predictor {
    /** Added to the covariance's diagonal, so that it assumes noise of -40 dB at least. */
    private static final double LOADING = 1e-4;

    /** The groups of a row that have less than this share of the mean power get one filter. */
    private static final double WEAK_SHARE = 0.5;

    private static final double LEAST_PREDICTED_SHARE = 1e-6;

    /** A target between two observations is interpolated from the predictions for so many whole periods around it. */
    private static final int NODES = 6;

    /** The observations from which the weights are learnt: the newest are targets, and the older ones predict them. */
    record Window(int order, int periodSubframes, int periodsAhead) {
        private static final int LEAST_WINDOWS = 4;
        private static final int SAMPLES_PER_WEIGHT = 8;

        int targets() {
            return periodsAhead + NODES / 2;
        }

        int length() {
            return targets() + Math.max(order, NODES / 2);
        }

        /** Frequency samples do not count, since they may all be alike. */
        int learningObservations(int antennaPairs) {
            return length() - 1 + Math.max(LEAST_WINDOWS, SAMPLES_PER_WEIGHT * order / antennaPairs);
        }

        /** Lagrange's weight of each observation of the window, for a time so far after the newest that predicts. */
        double[] interpolation(int aheadSubframes) {
            double ahead = (double) aheadSubframes / periodSubframes;
            int last = Math.min(aheadSubframes / periodSubframes + NODES / 2, targets());
            double[] weights = new double[length()];
            for (int node = last - NODES + 1; node <= last; node++) {
                double weight = 1;
                for (int other = last - NODES + 1; other <= last; other++) {
                    weight *= other == node ? 1 : (ahead - other) / (node - other);
                }
                weights[targets() - node] = weight;
            }
            return weights;
        }
    }

    private final Domain domain;
    private final Window window;
    private final int learningObservations;
    private final History history;
    private final LinearSolverDense<ZMatrixRMaj> solver;
    private int lastSubframe;
    private float noise;

    WienerPredictor(Domain domain, Window window, int learningObservations) {
        this.domain = domain;
        this.window = window;
        this.learningObservations = learningObservations;
        history = new History(domain, window.length());
        solver = LinearSolverFactory_ZDRM.chol(window.order);
    }

    @Override
    public void observe(Observation observation) {
        history.add(observation.h().values());
        lastSubframe = observation.subframe();
        noise = observation.noise();
    }

    /**
     * The best guess shrinks towards 0 as the channel gets less predictable, while the true channel keeps its power. So the noise
     * shrinks with it, or a UE that cannot predict would report CQI 0 and never be served.
     */
    @Override
    public List<Observation> predict(List<Integer> subframes) {
        if (history.observations() < learningObservations) {
            return List.of();
        }
        int[] everyGroup = IntStream.range(0, history.groups()).toArray();
        double power = power(everyGroup);
        if (!(power > Float.MIN_NORMAL)) {
            return List.of();
        }
        List<double[]> targets = subframes.stream()
                .map(subframe -> window.interpolation(subframe - lastSubframe))
                .toList();
        ZMatrixRMaj[] weights = new ZMatrixRMaj[everyGroup.length];
        double[] shares = new double[targets.size()];
        for (int[] pool : pools(WEAK_SHARE * power / everyGroup.length)) {
            ZMatrixRMaj filter = solve(history.covariance(pool), targets, shares, power(pool) / power);
            Arrays.stream(pool).forEach(group -> weights[group] = filter);
        }
        return IntStream.range(0, targets.size())
                .mapToObj(target -> new Observation(subframes.get(target), apply(weights, target), (float)
                        (noise * Math.max(LEAST_PREDICTED_SHARE, Math.min(1, shares[target])))))
                .toList();
    }

    private double power(int[] groups) {
        double sum = 0;
        for (int group : groups) {
            sum += history.power(group);
        }
        return sum;
    }

    /** The groups that share a filter. */
    private List<int[]> pools(double leastPower) {
        List<int[]> pools = new ArrayList<>();
        for (int first = 0; first < history.groups(); first += domain.groupsInRow()) {
            int[] weak = new int[domain.groupsInRow()];
            int count = 0;
            for (int group = first; group < first + weak.length; group++) {
                if (history.power(group) < leastPower) {
                    weak[count++] = group;
                } else {
                    pools.add(new int[] {group});
                }
            }
            if (count > 0) {
                pools.add(Arrays.copyOf(weak, count));
            }
        }
        return pools;
    }

    /**
     * The weights, order x targets, from the normal equations: the sum over p of w(p) C[J + p][J + q] is C[target][J + q], where J
     * is the place of the newest observation that predicts. It adds each target's share of predicted power to {@code shares}.
     */
    private ZMatrixRMaj solve(ZMatrixRMaj c, List<double[]> targets, double[] shares, double shareOfPower) {
        int first = window.targets();
        double power = c.getReal(first, first);
        ZMatrixRMaj a = new ZMatrixRMaj(window.order, window.order);
        ZMatrixRMaj b = new ZMatrixRMaj(window.order, targets.size());
        for (int q = 0; q < window.order; q++) {
            for (int p = 0; p < window.order; p++) {
                a.set(
                        q,
                        p,
                        c.getReal(first + p, first + q) + (p == q ? LOADING * power : 0),
                        c.getImag(first + p, first + q));
            }
            for (int target = 0; target < targets.size(); target++) {
                double[] mix = targets.get(target);
                for (int i = 0, at = b.getIndex(q, target); i < mix.length; i++) {
                    b.data[at] += mix[i] * c.getReal(i, first + q);
                    b.data[at + 1] += mix[i] * c.getImag(i, first + q);
                }
            }
        }
        ZMatrixRMaj weights = b.createLike();
        // A group without any power predicts 0.
        if (power > Float.MIN_NORMAL && solver.setA(a)) {
            solver.solve(b, weights);
            for (int at = 0; at < b.getDataLength(); at++) {
                shares[at / 2 % shares.length] += shareOfPower * weights.data[at] * b.data[at] / power;
            }
        }
        return weights;
    }

    private Response apply(ZMatrixRMaj[] weights, int target) {
        Response predicted = domain.zeros();
        FloatMatrix out = predicted.values();
        int inRow = domain.groupsInRow();
        float[] re = new float[out.columns()];
        float[] im = new float[out.columns()];
        for (int age = 0; age < window.order; age++) {
            for (int row = 0, first = 0; row < out.rows(); first += inRow) {
                for (int group = 0; group < inRow; group++) {
                    re[group] = (float) weights[first + group].getReal(age, target);
                    im[group] = (float) weights[first + group].getImag(age, target);
                }
                for (int lane = inRow; lane < re.length; lane += inRow) {
                    System.arraycopy(re, 0, re, lane, inRow);
                    System.arraycopy(im, 0, im, lane, inRow);
                }
                for (int end = row + domain.rowsTogether(); row < end; row++) {
                    addWeighted(re, im, history.values(age), out, out.index(row, 0));
                }
            }
        }
        domain.back(out);
        return predicted;
    }

    private static void addWeighted(float[] re, float[] im, FloatMatrix x, FloatMatrix out, int from) {
        float[] xRe = x.re();
        float[] xIm = x.im();
        float[] outRe = out.re();
        float[] outIm = out.im();
        for (int lane = 0, at = from; lane < re.length; lane++, at++) {
            outRe[at] += re[lane] * xRe[at] - im[lane] * xIm[at];
            outIm[at] += re[lane] * xIm[at] + im[lane] * xRe[at];
        }
    }
}
