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
        int lanes = b.columns();
        int row = 0;
        for (; row + 1 < a.rows(); row += 2) {
            int lane = 0;
            for (; lane + WIDTH < lanes; lane += 2 * WIDTH) {
                multiplyTwoByTwo(a, b, out, row, lane);
            }
            if (lane < lanes) {
                multiplyTwoRows(a, b, out, row, lane);
            }
        }
        if (row < a.rows()) {
            int lane = 0;
            for (; lane + 3 * WIDTH < lanes; lane += 4 * WIDTH) {
                multiplyFourWide(a, b, out, row, lane);
            }
            for (; lane < lanes; lane += WIDTH) {
                multiplyLanes(a, b, out, row, lane);
            }
        }
    }

    /** Two rows and two vectors of lanes share each load, and give the processor eight sums to work on at once. */
    private static void multiplyTwoByTwo(FloatMatrix a, FloatMatrix b, FloatMatrix out, int row, int lane) {
        FloatVector re00 = FloatVector.zero(FLOATS);
        FloatVector im00 = re00;
        FloatVector re01 = re00;
        FloatVector im01 = re00;
        FloatVector re10 = re00;
        FloatVector im10 = re00;
        FloatVector re11 = re00;
        FloatVector im11 = re00;
        float[] aRe = a.re();
        float[] aIm = a.im();
        float[] bRe = b.re();
        float[] bIm = b.im();
        int down = b.stride();
        int below = a.stride();
        int at = b.index(0, lane);
        for (int k = a.index(row, 0), end = k + a.columns(); k != end; k++, at += down) {
            FloatVector x0 = FloatVector.fromArray(FLOATS, bRe, at);
            FloatVector y0 = FloatVector.fromArray(FLOATS, bIm, at);
            FloatVector x1 = FloatVector.fromArray(FLOATS, bRe, at + WIDTH);
            FloatVector y1 = FloatVector.fromArray(FLOATS, bIm, at + WIDTH);
            FloatVector c = FloatVector.broadcast(FLOATS, aRe[k]);
            FloatVector s = FloatVector.broadcast(FLOATS, aIm[k]);
            re00 = y0.fma(s.neg(), x0.fma(c, re00));
            im00 = y0.fma(c, x0.fma(s, im00));
            re01 = y1.fma(s.neg(), x1.fma(c, re01));
            im01 = y1.fma(c, x1.fma(s, im01));
            c = FloatVector.broadcast(FLOATS, aRe[k + below]);
            s = FloatVector.broadcast(FLOATS, aIm[k + below]);
            re10 = y0.fma(s.neg(), x0.fma(c, re10));
            im10 = y0.fma(c, x0.fma(s, im10));
            re11 = y1.fma(s.neg(), x1.fma(c, re11));
            im11 = y1.fma(c, x1.fma(s, im11));
        }
        int to = out.index(row, lane);
        re00.intoArray(out.re(), to);
        im00.intoArray(out.im(), to);
        re01.intoArray(out.re(), to + WIDTH);
        im01.intoArray(out.im(), to + WIDTH);
        to = out.index(row + 1, lane);
        re10.intoArray(out.re(), to);
        im10.intoArray(out.im(), to);
        re11.intoArray(out.re(), to + WIDTH);
        im11.intoArray(out.im(), to + WIDTH);
    }

    private static void multiplyTwoRows(FloatMatrix a, FloatMatrix b, FloatMatrix out, int row, int lane) {
        FloatVector re00 = FloatVector.zero(FLOATS);
        FloatVector im00 = re00;
        FloatVector re10 = re00;
        FloatVector im10 = re00;
        float[] aRe = a.re();
        float[] aIm = a.im();
        float[] bRe = b.re();
        float[] bIm = b.im();
        int down = b.stride();
        int below = a.stride();
        int at = b.index(0, lane);
        for (int k = a.index(row, 0), end = k + a.columns(); k != end; k++, at += down) {
            FloatVector x0 = FloatVector.fromArray(FLOATS, bRe, at);
            FloatVector y0 = FloatVector.fromArray(FLOATS, bIm, at);
            FloatVector c = FloatVector.broadcast(FLOATS, aRe[k]);
            FloatVector s = FloatVector.broadcast(FLOATS, aIm[k]);
            re00 = y0.fma(s.neg(), x0.fma(c, re00));
            im00 = y0.fma(c, x0.fma(s, im00));
            c = FloatVector.broadcast(FLOATS, aRe[k + below]);
            s = FloatVector.broadcast(FLOATS, aIm[k + below]);
            re10 = y0.fma(s.neg(), x0.fma(c, re10));
            im10 = y0.fma(c, x0.fma(s, im10));
        }
        int to = out.index(row, lane);
        re00.intoArray(out.re(), to);
        im00.intoArray(out.im(), to);
        to = out.index(row + 1, lane);
        re10.intoArray(out.re(), to);
        im10.intoArray(out.im(), to);
    }

    /** A single row uses each entry of b once, so it reads them in long runs, which the memory delivers fastest. */
    private static void multiplyFourWide(FloatMatrix a, FloatMatrix b, FloatMatrix out, int row, int lane) {
        FloatVector re00 = FloatVector.zero(FLOATS);
        FloatVector im00 = re00;
        FloatVector re01 = re00;
        FloatVector im01 = re00;
        FloatVector re02 = re00;
        FloatVector im02 = re00;
        FloatVector re03 = re00;
        FloatVector im03 = re00;
        float[] aRe = a.re();
        float[] aIm = a.im();
        float[] bRe = b.re();
        float[] bIm = b.im();
        int down = b.stride();
        int at = b.index(0, lane);
        for (int k = a.index(row, 0), end = k + a.columns(); k != end; k++, at += down) {
            FloatVector x0 = FloatVector.fromArray(FLOATS, bRe, at);
            FloatVector y0 = FloatVector.fromArray(FLOATS, bIm, at);
            FloatVector x1 = FloatVector.fromArray(FLOATS, bRe, at + WIDTH);
            FloatVector y1 = FloatVector.fromArray(FLOATS, bIm, at + WIDTH);
            FloatVector x2 = FloatVector.fromArray(FLOATS, bRe, at + 2 * WIDTH);
            FloatVector y2 = FloatVector.fromArray(FLOATS, bIm, at + 2 * WIDTH);
            FloatVector x3 = FloatVector.fromArray(FLOATS, bRe, at + 3 * WIDTH);
            FloatVector y3 = FloatVector.fromArray(FLOATS, bIm, at + 3 * WIDTH);
            FloatVector c = FloatVector.broadcast(FLOATS, aRe[k]);
            FloatVector s = FloatVector.broadcast(FLOATS, aIm[k]);
            re00 = y0.fma(s.neg(), x0.fma(c, re00));
            im00 = y0.fma(c, x0.fma(s, im00));
            re01 = y1.fma(s.neg(), x1.fma(c, re01));
            im01 = y1.fma(c, x1.fma(s, im01));
            re02 = y2.fma(s.neg(), x2.fma(c, re02));
            im02 = y2.fma(c, x2.fma(s, im02));
            re03 = y3.fma(s.neg(), x3.fma(c, re03));
            im03 = y3.fma(c, x3.fma(s, im03));
        }
        int to = out.index(row, lane);
        re00.intoArray(out.re(), to);
        im00.intoArray(out.im(), to);
        re01.intoArray(out.re(), to + WIDTH);
        im01.intoArray(out.im(), to + WIDTH);
        re02.intoArray(out.re(), to + 2 * WIDTH);
        im02.intoArray(out.im(), to + 2 * WIDTH);
        re03.intoArray(out.re(), to + 3 * WIDTH);
        im03.intoArray(out.im(), to + 3 * WIDTH);
    }

    private static void multiplyLanes(FloatMatrix a, FloatMatrix b, FloatMatrix out, int row, int lane) {
        FloatVector re00 = FloatVector.zero(FLOATS);
        FloatVector im00 = re00;
        float[] aRe = a.re();
        float[] aIm = a.im();
        float[] bRe = b.re();
        float[] bIm = b.im();
        int down = b.stride();
        int at = b.index(0, lane);
        for (int k = a.index(row, 0), end = k + a.columns(); k != end; k++, at += down) {
            FloatVector x0 = FloatVector.fromArray(FLOATS, bRe, at);
            FloatVector y0 = FloatVector.fromArray(FLOATS, bIm, at);
            FloatVector c = FloatVector.broadcast(FLOATS, aRe[k]);
            FloatVector s = FloatVector.broadcast(FLOATS, aIm[k]);
            re00 = y0.fma(s.neg(), x0.fma(c, re00));
            im00 = y0.fma(c, x0.fma(s, im00));
        }
        int to = out.index(row, lane);
        re00.intoArray(out.re(), to);
        im00.intoArray(out.im(), to);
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
                sine = sine.fma(square, FloatVector.broadcast(FLOATS, Series.SINE[term]));
            }
            sine = sine.mul(x);
            FloatVector cosine = FloatVector.broadcast(FLOATS, Series.COSINE[0]);
            for (int term = 1; term < Series.COSINE.length; term++) {
                cosine = cosine.fma(square, FloatVector.broadcast(FLOATS, Series.COSINE[term]));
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
            re = xIm.fma(yIm, xRe.fma(yRe, re));
            im = xIm.neg().fma(yRe, xRe.fma(yIm, im));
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
    public void layerGains(
            FloatMatrix a, int split, float[] b, int lanes, float scale, float[] ofOne, float[] ofTwo, int offset) {
        for (int lane = 0; lane != lanes; lane += WIDTH) {
            layerGains(a, split, b, lanes, scale, ofOne, ofTwo, offset, lane);
        }
    }

    private static void layerGains(
            FloatMatrix a,
            int split,
            float[] b,
            int lanes,
            float scale,
            float[] ofOne,
            float[] ofTwo,
            int offset,
            int lane) {
        float[] aRe = a.re();
        float[] aIm = a.im();
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector top = zero;
        FloatVector low = zero;
        FloatVector bRe = zero;
        FloatVector bIm = zero;
        for (int row = 0; row != a.rows(); row++) {
            FloatVector uRe = zero;
            FloatVector uIm = zero;
            FloatVector vRe = zero;
            FloatVector vIm = zero;
            int k = a.index(row, 0);
            int at = lane;
            for (int end = k + split; k != end; k += REAL_GROUP, at += REAL_GROUP * lanes) {
                FloatVector real = FloatVector.fromArray(FLOATS, b, at);
                uRe = real.fma(FloatVector.broadcast(FLOATS, aRe[k]), uRe);
                uIm = real.fma(FloatVector.broadcast(FLOATS, aIm[k]), uIm);
                real = FloatVector.fromArray(FLOATS, b, at + lanes);
                uRe = real.fma(FloatVector.broadcast(FLOATS, aRe[k + 1]), uRe);
                uIm = real.fma(FloatVector.broadcast(FLOATS, aIm[k + 1]), uIm);
                real = FloatVector.fromArray(FLOATS, b, at + 2 * lanes);
                uRe = real.fma(FloatVector.broadcast(FLOATS, aRe[k + 2]), uRe);
                uIm = real.fma(FloatVector.broadcast(FLOATS, aIm[k + 2]), uIm);
                real = FloatVector.fromArray(FLOATS, b, at + 3 * lanes);
                uRe = real.fma(FloatVector.broadcast(FLOATS, aRe[k + 3]), uRe);
                uIm = real.fma(FloatVector.broadcast(FLOATS, aIm[k + 3]), uIm);
            }
            for (int end = a.index(row, a.columns()); k != end; k += REAL_GROUP, at += REAL_GROUP * lanes) {
                FloatVector real = FloatVector.fromArray(FLOATS, b, at);
                vRe = real.fma(FloatVector.broadcast(FLOATS, aRe[k]), vRe);
                vIm = real.fma(FloatVector.broadcast(FLOATS, aIm[k]), vIm);
                real = FloatVector.fromArray(FLOATS, b, at + lanes);
                vRe = real.fma(FloatVector.broadcast(FLOATS, aRe[k + 1]), vRe);
                vIm = real.fma(FloatVector.broadcast(FLOATS, aIm[k + 1]), vIm);
                real = FloatVector.fromArray(FLOATS, b, at + 2 * lanes);
                vRe = real.fma(FloatVector.broadcast(FLOATS, aRe[k + 2]), vRe);
                vIm = real.fma(FloatVector.broadcast(FLOATS, aIm[k + 2]), vIm);
                real = FloatVector.fromArray(FLOATS, b, at + 3 * lanes);
                vRe = real.fma(FloatVector.broadcast(FLOATS, aRe[k + 3]), vRe);
                vIm = real.fma(FloatVector.broadcast(FLOATS, aIm[k + 3]), vIm);
            }
            FloatVector xRe = uRe.add(vRe);
            FloatVector xIm = uIm.add(vIm);
            FloatVector yRe = uRe.sub(vRe);
            FloatVector yIm = uIm.sub(vIm);
            top = xIm.fma(xIm, xRe.fma(xRe, top));
            low = yIm.fma(yIm, yRe.fma(yRe, low));
            bRe = xIm.fma(yIm, xRe.fma(yRe, bRe));
            bIm = xIm.neg().fma(yRe, xRe.fma(yIm, bIm));
        }
        FloatVector signal = top.mul(scale);
        FloatVector first = signal.add(1f);
        FloatVector second = low.mul(scale).add(1f);
        FloatVector both = first.mul(second);
        FloatVector determinant = both.sub(bRe.mul(bRe).add(bIm.mul(bIm)).mul(scale * scale));
        first.add(signal).intoArray(ofOne, offset + lane);
        determinant.div(both).mul(determinant).intoArray(ofTwo, offset + lane);
    }

    @Override
    public float power(FloatMatrix x) {
        float[] parts = new float[FloatMatrix.LANES];
        for (int lane = 0; lane != parts.length; lane += WIDTH) {
            FloatVector ofRe = FloatVector.zero(FLOATS);
            FloatVector ofIm = ofRe;
            for (int at = lane; at < x.re().length; at += FloatMatrix.LANES) {
                FloatVector re = FloatVector.fromArray(FLOATS, x.re(), at);
                FloatVector im = FloatVector.fromArray(FLOATS, x.im(), at);
                ofRe = re.fma(re, ofRe);
                ofIm = im.fma(im, ofIm);
            }
            ofRe.add(ofIm).intoArray(parts, lane);
        }
        return ScalarKernels.sum(parts);
    }

    @Override
    public void addLog2(FloatMatrix x, float weight, float[] sum, int offset) {
        float bias = Series.INTEGER + Series.EXPONENT_BIAS * x.rows();
        // The series is written out, since the JIT takes no array's entries for constants.
        FloatVector c0 = FloatVector.broadcast(FLOATS, Series.ATANH[0]);
        FloatVector c1 = FloatVector.broadcast(FLOATS, Series.ATANH[1]);
        FloatVector c2 = FloatVector.broadcast(FLOATS, Series.ATANH[2]);
        FloatVector c3 = FloatVector.broadcast(FLOATS, Series.ATANH[3]);
        FloatVector c4 = FloatVector.broadcast(FLOATS, Series.ATANH[4]);
        for (int lane = 0; lane != x.stride(); lane += WIDTH) {
            FloatVector mantissa = FloatVector.broadcast(FLOATS, 1f);
            IntVector exponents = IntVector.zero(INTS);
            for (int at = x.index(0, lane), end = x.index(x.rows(), lane); at != end; at += x.stride()) {
                IntVector bits =
                        FloatVector.fromArray(FLOATS, x.re(), at).mul(mantissa).reinterpretAsInts();
                exponents = exponents.add(bits.lanewise(VectorOperators.LSHR, 23));
                mantissa = bits.and(Series.MANTISSA_MASK).or(Series.ONE_BITS).reinterpretAsFloats();
            }
            FloatVector exponent =
                    exponents.or(Series.INTEGER_BITS).reinterpretAsFloats().sub(bias);
            FloatVector t = mantissa.sub(1f).div(mantissa.add(1f));
            FloatVector square = t.mul(t);
            FloatVector series =
                    c0.fma(square, c1).fma(square, c2).fma(square, c3).fma(square, c4);
            series = series.fma(square, FloatVector.broadcast(FLOATS, 1f));
            FloatVector log2 = series.mul(t).mul(Series.TWO_OVER_LN_2).add(exponent);
            FloatVector.fromArray(FLOATS, sum, offset + lane)
                    .add(log2.mul(weight))
                    .intoArray(sum, offset + lane);
        }
    }

    @Override
    public void addPower(FloatMatrix a, FloatMatrix b, float weight, float[] sum, int offset) {
        for (int lane = 0; lane < b.columns(); lane += WIDTH) {
            addPower(a, b, weight, sum, offset, lane);
        }
    }

    private static void addPower(FloatMatrix a, FloatMatrix b, float weight, float[] sum, int offset, int lane) {
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector power = zero;
        // Two rows share the loads of b. An odd last one is its own partner.
        for (int row = 0; row < a.rows(); row += 2) {
            FloatVector re0 = zero;
            FloatVector im0 = zero;
            FloatVector re1 = zero;
            FloatVector im1 = zero;
            int next = row + 1 < a.rows() ? a.stride() : 0;
            int k = a.index(row, 0);
            for (int at = b.index(0, lane), end = b.index(a.columns(), lane); at != end; at += b.stride(), k++) {
                FloatVector bRe = FloatVector.fromArray(FLOATS, b.re(), at);
                FloatVector bIm = FloatVector.fromArray(FLOATS, b.im(), at);
                FloatVector c = FloatVector.broadcast(FLOATS, a.re()[k]);
                FloatVector s = FloatVector.broadcast(FLOATS, a.im()[k]);
                re0 = bIm.fma(s.neg(), bRe.fma(c, re0));
                im0 = bIm.fma(c, bRe.fma(s, im0));
                c = FloatVector.broadcast(FLOATS, a.re()[k + next]);
                s = FloatVector.broadcast(FLOATS, a.im()[k + next]);
                re1 = bIm.fma(s.neg(), bRe.fma(c, re1));
                im1 = bIm.fma(c, bRe.fma(s, im1));
            }
            power = power.add(re0.mul(re0).add(im0.mul(im0)));
            power = power.add(re1.mul(re1).add(im1.mul(im1)).mul(next == 0 ? 0f : 1f));
        }
        FloatVector.fromArray(FLOATS, sum, offset + lane).add(power.mul(weight)).intoArray(sum, offset + lane);
    }
}
