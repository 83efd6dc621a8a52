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
        for (int row = 0; row < a.rows(); row++) {
            int lane = 0;
            for (; lane + WIDTH < lanes; lane += 2 * WIDTH) {
                multiplyTwice(a, b, out, row, lane);
            }
            if (lane < lanes) {
                multiplyLanes(a, b, out, row, lane);
            }
        }
    }

    /** Two vectors of lanes share each entry of a, and the loop's own cost. */
    private static void multiplyTwice(FloatMatrix a, FloatMatrix b, FloatMatrix out, int row, int lane) {
        FloatVector re0 = FloatVector.zero(FLOATS);
        FloatVector im0 = re0;
        FloatVector re1 = re0;
        FloatVector im1 = re0;
        float[] bRe = b.re();
        float[] bIm = b.im();
        int at = b.index(0, lane);
        for (int k = a.index(row, 0), end = k + a.columns(); k < end; k++, at += b.stride()) {
            FloatVector aRe = FloatVector.broadcast(FLOATS, a.re()[k]);
            FloatVector aIm = FloatVector.broadcast(FLOATS, a.im()[k]);
            FloatVector re = FloatVector.fromArray(FLOATS, bRe, at);
            FloatVector im = FloatVector.fromArray(FLOATS, bIm, at);
            re0 = re0.add(re.mul(aRe).sub(im.mul(aIm)));
            im0 = im0.add(re.mul(aIm).add(im.mul(aRe)));
            re = FloatVector.fromArray(FLOATS, bRe, at + WIDTH);
            im = FloatVector.fromArray(FLOATS, bIm, at + WIDTH);
            re1 = re1.add(re.mul(aRe).sub(im.mul(aIm)));
            im1 = im1.add(re.mul(aIm).add(im.mul(aRe)));
        }
        int to = out.index(row, lane);
        re0.intoArray(out.re(), to);
        im0.intoArray(out.im(), to);
        re1.intoArray(out.re(), to + WIDTH);
        im1.intoArray(out.im(), to + WIDTH);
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
    public void multiplyReal(FloatMatrix a, float[] b, FloatMatrix out) {
        for (int row = 0; row < a.rows(); row++) {
            for (int k = 0; k < a.columns(); k += REAL_GROUP) {
                addGroup(a, row, k, b, out);
            }
        }
    }

    /** The group's entries of a stay in registers while the lanes stream past. */
    private static void addGroup(FloatMatrix a, int row, int k, float[] b, FloatMatrix out) {
        int at = a.index(row, k);
        FloatVector re0 = FloatVector.broadcast(FLOATS, a.re()[at]);
        FloatVector re1 = FloatVector.broadcast(FLOATS, a.re()[at + 1]);
        FloatVector re2 = FloatVector.broadcast(FLOATS, a.re()[at + 2]);
        FloatVector re3 = FloatVector.broadcast(FLOATS, a.re()[at + 3]);
        FloatVector im0 = FloatVector.broadcast(FLOATS, a.im()[at]);
        FloatVector im1 = FloatVector.broadcast(FLOATS, a.im()[at + 1]);
        FloatVector im2 = FloatVector.broadcast(FLOATS, a.im()[at + 2]);
        FloatVector im3 = FloatVector.broadcast(FLOATS, a.im()[at + 3]);
        int lanes = out.stride();
        float[] outRe = out.re();
        float[] outIm = out.im();
        for (int from = k * lanes, to = out.index(row, 0), end = to + lanes; to != end; from += WIDTH, to += WIDTH) {
            FloatVector b0 = FloatVector.fromArray(FLOATS, b, from);
            FloatVector b1 = FloatVector.fromArray(FLOATS, b, from + lanes);
            FloatVector b2 = FloatVector.fromArray(FLOATS, b, from + 2 * lanes);
            FloatVector b3 = FloatVector.fromArray(FLOATS, b, from + 3 * lanes);
            FloatVector re = b0.mul(re0).add(b1.mul(re1)).add(b2.mul(re2).add(b3.mul(re3)));
            FloatVector im = b0.mul(im0).add(b1.mul(im1)).add(b2.mul(im2).add(b3.mul(im3)));
            if (k == 0) {
                re.intoArray(outRe, to);
                im.intoArray(outIm, to);
            } else {
                FloatVector.fromArray(FLOATS, outRe, to).add(re).intoArray(outRe, to);
                FloatVector.fromArray(FLOATS, outIm, to).add(im).intoArray(outIm, to);
            }
        }
    }

    @Override
    public void layerGains(FloatMatrix u, FloatMatrix v, float scale, float[] ofOne, float[] ofTwo, int offset) {
        int lanes = u.stride();
        for (int lane = 0; lane != lanes; lane += WIDTH) {
            FloatVector a = FloatVector.zero(FLOATS);
            FloatVector d = a;
            FloatVector bRe = a;
            FloatVector bIm = a;
            for (int at = lane, end = u.rows() * lanes; at < end; at += lanes) {
                FloatVector uRe = FloatVector.fromArray(FLOATS, u.re(), at);
                FloatVector uIm = FloatVector.fromArray(FLOATS, u.im(), at);
                FloatVector vRe = FloatVector.fromArray(FLOATS, v.re(), at);
                FloatVector vIm = FloatVector.fromArray(FLOATS, v.im(), at);
                FloatVector xRe = uRe.add(vRe);
                FloatVector xIm = uIm.add(vIm);
                FloatVector yRe = uRe.sub(vRe);
                FloatVector yIm = uIm.sub(vIm);
                a = a.add(xRe.mul(xRe).add(xIm.mul(xIm)));
                d = d.add(yRe.mul(yRe).add(yIm.mul(yIm)));
                bRe = bRe.add(xRe.mul(yRe).add(xIm.mul(yIm)));
                bIm = bIm.add(xRe.mul(yIm).sub(xIm.mul(yRe)));
            }
            FloatVector signal = a.mul(scale);
            FloatVector first = signal.add(1f);
            FloatVector second = d.mul(scale).add(1f);
            FloatVector pivot =
                    second.sub(bRe.mul(bRe).add(bIm.mul(bIm)).mul(scale * scale).div(first));
            first.add(signal).intoArray(ofOne, offset + lane);
            first.div(second).mul(pivot.mul(pivot)).intoArray(ofTwo, offset + lane);
        }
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
            FloatVector series = c0.mul(square).add(c1).mul(square).add(c2);
            series = series.mul(square).add(c3).mul(square).add(c4);
            series = series.mul(square).add(1f);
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
                re0 = re0.add(bRe.mul(a.re()[k]).sub(bIm.mul(a.im()[k])));
                im0 = im0.add(bRe.mul(a.im()[k]).add(bIm.mul(a.re()[k])));
                re1 = re1.add(bRe.mul(a.re()[k + next]).sub(bIm.mul(a.im()[k + next])));
                im1 = im1.add(bRe.mul(a.im()[k + next]).add(bIm.mul(a.re()[k + next])));
            }
            power = power.add(re0.mul(re0).add(im0.mul(im0)));
            power = power.add(re1.mul(re1).add(im1.mul(im1)).mul(next == 0 ? 0f : 1f));
        }
        FloatVector.fromArray(FLOATS, sum, offset + lane).add(power.mul(weight)).intoArray(sum, offset + lane);
    }
}
