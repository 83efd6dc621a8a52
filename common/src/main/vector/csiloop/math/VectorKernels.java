package csiloop.math;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.NullMarked;

/**
 * {@link ScalarKernels}, operation for operation, a vector of lanes at a time. No method takes or returns a vector,
 * since one that the JIT declines to inline would allocate it.
 */
@NullMarked
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED.length() > FloatMatrix.LANES
            ? FloatVector.SPECIES_512
            : FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, FLOATS.vectorShape());
    private static final int WIDTH = FLOATS.length();

    @Override
    public String name() {
        return "vector";
    }

    @Override
    public void multiply(FloatMatrix a, FloatMatrix b, FloatMatrix out) {
        int lanes = FloatMatrix.padded(b.columns());
        for (int row = 0; row < a.rows(); row++) {
            for (int lane = 0; lane < lanes; lane += WIDTH) {
                multiplyLanes(a, b, out, row, lane);
            }
        }
    }

    private static void multiplyLanes(FloatMatrix a, FloatMatrix b, FloatMatrix out, int row, int lane) {
        FloatVector re = FloatVector.zero(FLOATS);
        FloatVector im = FloatVector.zero(FLOATS);
        for (int k = 0; k < a.columns(); k++) {
            FloatVector aRe = FloatVector.broadcast(FLOATS, a.re()[a.index(row, k)]);
            FloatVector aIm = FloatVector.broadcast(FLOATS, a.im()[a.index(row, k)]);
            FloatVector bRe = FloatVector.fromArray(FLOATS, b.re(), b.index(k, lane));
            FloatVector bIm = FloatVector.fromArray(FLOATS, b.im(), b.index(k, lane));
            re = re.add(bRe.mul(aRe).sub(bIm.mul(aIm)));
            im = im.add(bRe.mul(aIm).add(bIm.mul(aRe)));
        }
        re.intoArray(out.re(), out.index(row, lane));
        im.intoArray(out.im(), out.index(row, lane));
    }

    @Override
    public void phasors(int[] phase, int[] step, int time, FloatMatrix out) {
        for (int i = 0; i < out.rows() * out.stride(); i += WIDTH) {
            IntVector turns = IntVector.fromArray(INTS, step, i).mul(time).add(IntVector.fromArray(INTS, phase, i));
            FloatVector x = turns.lanewise(VectorOperators.LSHR, 9)
                    .or(Series.ONE_BITS)
                    .reinterpretAsFloats()
                    .sub(1.5f)
                    .mul(Series.PI);
            FloatVector square = x.mul(x);
            FloatVector sine = FloatVector.broadcast(FLOATS, Series.SINE[0]);
            for (int term = 1; term < Series.SINE.length; term++) {
                sine = sine.mul(square).add(Series.SINE[term]);
            }
            sine = sine.mul(x);
            FloatVector cosine = FloatVector.broadcast(FLOATS, Series.COSINE[0]);
            for (int term = 1; term < Series.COSINE.length; term++) {
                cosine = cosine.mul(square).add(Series.COSINE[term]);
            }
            sine.mul(sine).sub(cosine.mul(cosine)).intoArray(out.re(), out.offset() + i);
            sine.mul(cosine).mul(-2f).intoArray(out.im(), out.offset() + i);
        }
    }

    @Override
    public void gram(FloatMatrix p, int rank, float scale, FloatMatrix g) {
        for (int i = 0; i < rank; i++) {
            for (int j = i; j < rank; j++) {
                for (int lane = 0; lane < g.stride(); lane += WIDTH) {
                    gramLanes(p, rank, scale, g, i, j, lane);
                }
            }
        }
    }

    private static void gramLanes(FloatMatrix p, int rank, float scale, FloatMatrix g, int i, int j, int lane) {
        FloatVector re = FloatVector.zero(FLOATS);
        FloatVector im = FloatVector.zero(FLOATS);
        for (int k = 0; k < p.rows(); k += rank) {
            FloatVector xRe = FloatVector.fromArray(FLOATS, p.re(), p.index(k + i, lane));
            FloatVector xIm = FloatVector.fromArray(FLOATS, p.im(), p.index(k + i, lane));
            FloatVector yRe = FloatVector.fromArray(FLOATS, p.re(), p.index(k + j, lane));
            FloatVector yIm = FloatVector.fromArray(FLOATS, p.im(), p.index(k + j, lane));
            re = re.add(xRe.mul(yRe).add(xIm.mul(yIm)));
            im = im.add(xRe.mul(yIm).sub(xIm.mul(yRe)));
        }
        re = re.mul(scale).add(i == j ? 1f : 0f);
        re.intoArray(g.re(), g.index(j * rank + i, lane));
        im.mul(-scale).intoArray(g.im(), g.index(j * rank + i, lane));
        re.intoArray(g.re(), g.index(i * rank + j, lane));
        im.mul(scale).intoArray(g.im(), g.index(i * rank + j, lane));
    }

    @Override
    public void invert(FloatMatrix g, int rank, FloatMatrix pivots) {
        if (rank <= 2) {
            for (int lane = 0; lane < g.stride(); lane += WIDTH) {
                invertSmall(g, rank, pivots, lane);
            }
            return;
        }
        for (int k = 0; k < rank; k++) {
            for (int lane = 0; lane < g.stride(); lane += WIDTH) {
                scalePivotRow(g, rank, k, pivots, lane);
                for (int i = 0; i < rank; i++) {
                    if (i != k) {
                        eliminate(g, rank, i, k, lane);
                    }
                }
            }
        }
    }

    private static void invertSmall(FloatMatrix g, int rank, FloatMatrix pivots, int lane) {
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        FloatVector first =
                FloatVector.fromArray(FLOATS, g.re(), g.index(0, lane)).max(one);
        first.intoArray(pivots.re(), pivots.index(0, lane));
        FloatVector overFirst = one.div(first);
        if (rank == 1) {
            overFirst.intoArray(g.re(), g.index(0, lane));
            return;
        }
        FloatVector bRe =
                FloatVector.fromArray(FLOATS, g.re(), g.index(1, lane)).mul(overFirst);
        FloatVector bIm =
                FloatVector.fromArray(FLOATS, g.im(), g.index(1, lane)).mul(overFirst);
        FloatVector size = bRe.mul(bRe).add(bIm.mul(bIm));
        FloatVector second = FloatVector.fromArray(FLOATS, g.re(), g.index(3, lane))
                .sub(size.mul(first))
                .max(one);
        second.intoArray(pivots.re(), pivots.index(1, lane));
        FloatVector overSecond = one.div(second);
        size.mul(overSecond).add(overFirst).intoArray(g.re(), g.index(0, lane));
        overSecond.intoArray(g.re(), g.index(3, lane));
        FloatVector re = bRe.mul(overSecond).neg();
        FloatVector im = bIm.mul(overSecond);
        re.intoArray(g.re(), g.index(1, lane));
        im.neg().intoArray(g.im(), g.index(1, lane));
        re.intoArray(g.re(), g.index(2, lane));
        im.intoArray(g.im(), g.index(2, lane));
    }

    private static void scalePivotRow(FloatMatrix g, int rank, int k, FloatMatrix pivots, int lane) {
        int diagonal = g.index(k * rank + k, lane);
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        FloatVector pivot = FloatVector.fromArray(FLOATS, g.re(), diagonal).max(one);
        pivot.intoArray(pivots.re(), pivots.index(k, lane));
        one.intoArray(g.re(), diagonal);
        FloatVector.zero(FLOATS).intoArray(g.im(), diagonal);
        FloatVector reciprocal = one.div(pivot);
        for (int j = 0; j < rank; j++) {
            int at = g.index(k * rank + j, lane);
            FloatVector.fromArray(FLOATS, g.re(), at).mul(reciprocal).intoArray(g.re(), at);
            FloatVector.fromArray(FLOATS, g.im(), at).mul(reciprocal).intoArray(g.im(), at);
        }
    }

    private static void eliminate(FloatMatrix g, int rank, int i, int k, int lane) {
        int factor = g.index(i * rank + k, lane);
        FloatVector fRe = FloatVector.fromArray(FLOATS, g.re(), factor);
        FloatVector fIm = FloatVector.fromArray(FLOATS, g.im(), factor);
        FloatVector.zero(FLOATS).intoArray(g.re(), factor);
        FloatVector.zero(FLOATS).intoArray(g.im(), factor);
        for (int j = 0; j < rank; j++) {
            FloatVector re = FloatVector.fromArray(FLOATS, g.re(), g.index(k * rank + j, lane));
            FloatVector im = FloatVector.fromArray(FLOATS, g.im(), g.index(k * rank + j, lane));
            int to = g.index(i * rank + j, lane);
            FloatVector.fromArray(FLOATS, g.re(), to)
                    .sub(fRe.mul(re).sub(fIm.mul(im)))
                    .intoArray(g.re(), to);
            FloatVector.fromArray(FLOATS, g.im(), to)
                    .sub(fRe.mul(im).add(fIm.mul(re)))
                    .intoArray(g.im(), to);
        }
    }

    @Override
    public void addLog2(FloatMatrix x, int row, float weight, float[] sum) {
        for (int lane = 0; lane < x.stride(); lane += WIDTH) {
            IntVector bits =
                    FloatVector.fromArray(FLOATS, x.re(), x.index(row, lane)).reinterpretAsInts();
            FloatVector exponent = bits.lanewise(VectorOperators.LSHR, 23)
                    .or(Series.INTEGER_BITS)
                    .reinterpretAsFloats()
                    .sub(Series.INTEGER_AND_EXPONENT_BIAS);
            FloatVector mantissa =
                    bits.and(Series.MANTISSA_MASK).or(Series.ONE_BITS).reinterpretAsFloats();
            FloatVector t = mantissa.sub(1f).div(mantissa.add(1f));
            FloatVector square = t.mul(t);
            FloatVector series = FloatVector.broadcast(FLOATS, Series.ATANH[0]);
            for (int term = 1; term < Series.ATANH.length; term++) {
                series = series.mul(square).add(Series.ATANH[term]);
            }
            FloatVector log2 = series.mul(t).mul(Series.TWO_OVER_LN_2).add(exponent);
            FloatVector.fromArray(FLOATS, sum, lane).add(log2.mul(weight)).intoArray(sum, lane);
        }
    }
}
