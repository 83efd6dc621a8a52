package csiloop.report.search;

import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/**
 * Gives W^H R W for many precoders of DFT beams at once. Entry (i, j) is the sum of R[p][q] conj(W[p][i]) W[q][j]. But for a
 * constant, the product of the last two depends only on the lag from p to q. So R is first summed by lag, which leaves a few dozen
 * terms in place of ports^2. Immutable.
 *
 * @param lags a row for each lag, with that product in the lane of each precoder
 * @param termOf for each term, where in a matrix of entries x lags it is added
 * @param entryOf for each term, where R[p][q] lies in a padded matrix
 * @param factors for each term, the constant
 */
public record LagTable(int rank, FloatMatrix lags, int[] termOf, int[] entryOf, FloatMatrix factors) {
    /** No entry of a precoder is zero. */
    public static LagTable of(List<ZMatrixRMaj> precoders) {
        int ports = precoders.get(0).numRows;
        int rank = precoders.get(0).numCols;
        Multiples weights = new Multiples();
        Multiples.Member[] weightOf = new Multiples.Member[ports * rank];
        Arrays.setAll(weightOf, at -> weights.add(acrossLanes(precoders, at)));
        ZMatrixRMaj rows = weights.rows();
        Multiples lags = new Multiples();
        int[] lagOf = new int[rows.numRows * rows.numRows];
        Arrays.fill(lagOf, -1);

        record Term(int ofGram, int lag, int ofCovariance, double re, double im) {}
        List<Term> terms = new ArrayList<>();
        for (int entry = 0; entry < ports * ports; entry++) {
            int p = entry / ports;
            int q = entry % ports;
            for (int i = 0; i < rank; i++) {
                // The diagonal is real, so there the terms with p above q are those with p below q again.
                for (int j = p <= q ? i : i + 1; j < rank; j++) {
                    Multiples.Member x = weightOf[p * rank + i];
                    Multiples.Member y = weightOf[q * rank + j];
                    int pair = x.of() * rows.numRows + y.of();
                    if (lagOf[pair] < 0) {
                        lagOf[pair] = lags.add(product(rows, x.of(), y.of())).of();
                    }
                    int times = i == j && p < q ? 2 : 1;
                    terms.add(new Term(
                            i * rank + j,
                            lagOf[pair],
                            p * FloatMatrix.padded(ports) + q,
                            times * (x.re() * y.re() + x.im() * y.im()),
                            times * (x.re() * y.im() - x.im() * y.re())));
                }
            }
        }
        FloatMatrix factors = FloatMatrix.compact(1, terms.size());
        for (int at = 0; at < terms.size(); at++) {
            factors.set(0, at, terms.get(at).re, terms.get(at).im);
        }
        return new LagTable(
                rank,
                FloatMatrix.of(lags.rows()),
                terms.stream()
                        .mapToInt(term -> term.ofGram * lags.count() + term.lag)
                        .toArray(),
                terms.stream().mapToInt(Term::ofCovariance).toArray(),
                factors);
    }

    /** Room for what {@link #gram} gives, and for R summed by lag. */
    public record Gram(FloatMatrix values, FloatMatrix sums) {}

    public Gram newGram() {
        return new Gram(FloatMatrix.zeros(rank * rank, lags.columns()), FloatMatrix.compact(rank * rank, lags.rows()));
    }

    /**
     * The upper triangle of W^H R W, laid out as by {@link Kernels#gram}. Of its diagonal, only the real parts are right.
     *
     * @param covariance R, as {@link FloatMatrix#zeros} lays it out
     */
    public void gram(FloatMatrix covariance, Kernels kernels, Gram out) {
        float[] re = out.sums.re();
        float[] im = out.sums.im();
        Arrays.fill(re, 0);
        Arrays.fill(im, 0);
        for (int term = 0; term < termOf.length; term++) {
            float rRe = covariance.re()[entryOf[term]];
            float rIm = covariance.im()[entryOf[term]];
            re[termOf[term]] += rRe * factors.re()[term] - rIm * factors.im()[term];
            im[termOf[term]] += rRe * factors.im()[term] + rIm * factors.re()[term];
        }
        for (int i = 0; i < rank; i++) {
            kernels.multiplyRows(out.sums, lags, out.values, i * rank + i, (i + 1) * rank);
        }
    }

    private static double[] acrossLanes(List<ZMatrixRMaj> precoders, int entry) {
        double[] values = new double[2 * precoders.size()];
        Arrays.setAll(values, at -> precoders.get(at / 2).data[2 * entry + at % 2]);
        return values;
    }

    /** conj(row x) times row y, lane by lane. */
    private static double[] product(ZMatrixRMaj rows, int x, int y) {
        double[] values = new double[2 * rows.numCols];
        for (int lane = 0; lane < rows.numCols; lane++) {
            double re = rows.getReal(x, lane);
            double im = rows.getImag(x, lane);
            values[2 * lane] = re * rows.getReal(y, lane) + im * rows.getImag(y, lane);
            values[2 * lane + 1] = re * rows.getImag(y, lane) - im * rows.getReal(y, lane);
        }
        return values;
    }
}
