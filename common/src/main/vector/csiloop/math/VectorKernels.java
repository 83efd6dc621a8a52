package csiloop.math;

import java.util.function.Supplier;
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
record VectorKernels() implements Kernels {
    static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED.length() > FloatMatrix.LANES
            ? FloatVector.SPECIES_512
            : FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, FLOATS.vectorShape());
    static final int WIDTH = FLOATS.length();
    private static final int[] PLACES = IntVector.zero(INTS).addIndex(1).toArray();
    private static final Supplier<float[]> PARTS =
            new SharedScratch<Integer, float[]>(float[]::new).shaped(FloatMatrix.LANES);

    @Override
    public String name() {
        return "vector";
    }

    @Override
    public void multiplyRows(FloatMatrix a, FloatMatrix b, FloatMatrix out, int first, int end) {
        VectorProducts.multiplyRows(a, b, out, first, end);
    }

    @Override
    public void multiplyEach(FloatMatrix a, FloatMatrix b, FloatMatrix out) {
        VectorProducts.multiplyEach(a, b, out);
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
        re.intoArray(g.re(), g.index(i * rank + j, lane));
        im.mul(scale).intoArray(g.im(), g.index(i * rank + j, lane));
    }

    /** Each step goes through all lanes, so that none waits for what it has just stored. */
    @Override
    public void invert(FloatMatrix g, int rank, FloatMatrix pivots) {
        for (int i = 0; i < rank; i++) {
            for (int lane = 0; lane != g.stride(); lane += WIDTH) {
                factorRow(g, rank, i, pivots, lane);
            }
        }
        for (int i = 0; i < rank; i++) {
            for (int lane = 0; lane != g.stride(); lane += WIDTH) {
                invertRow(g, rank, i, lane);
            }
        }
    }

    private static void factorRow(FloatMatrix g, int rank, int i, FloatMatrix pivots, int lane) {
        float[] re = g.re();
        float[] im = g.im();
        FloatVector pivot = FloatVector.fromArray(FLOATS, re, g.index(i * rank + i, lane));
        for (int k = 0; k != i; k++) {
            int u = g.index(i * rank + k, lane);
            int v = g.index(k * rank + i, lane);
            pivot = FloatVector.fromArray(FLOATS, re, u).neg().fma(FloatVector.fromArray(FLOATS, re, v), pivot);
            pivot = FloatVector.fromArray(FLOATS, im, u).neg().fma(FloatVector.fromArray(FLOATS, im, v), pivot);
        }
        pivot = pivot.max(1f);
        pivot.intoArray(pivots.re(), pivots.index(i, lane));
        FloatVector reciprocal = FloatVector.broadcast(FLOATS, 1f).div(pivot);
        reciprocal.intoArray(im, g.index(i * rank + i, lane));
        for (int j = i + 1; j != rank; j++) {
            int at = g.index(i * rank + j, lane);
            FloatVector sumRe = FloatVector.fromArray(FLOATS, re, at);
            FloatVector sumIm = FloatVector.fromArray(FLOATS, im, at);
            for (int k = 0; k != i; k++) {
                FloatVector uRe = FloatVector.fromArray(FLOATS, re, g.index(i * rank + k, lane));
                FloatVector uIm = FloatVector.fromArray(FLOATS, im, g.index(i * rank + k, lane));
                FloatVector vRe = FloatVector.fromArray(FLOATS, re, g.index(k * rank + j, lane));
                FloatVector vIm = FloatVector.fromArray(FLOATS, im, g.index(k * rank + j, lane));
                sumRe = uIm.neg().fma(vIm, uRe.neg().fma(vRe, sumRe));
                sumIm = uIm.fma(vRe, uRe.neg().fma(vIm, sumIm));
            }
            sumRe.intoArray(re, at);
            sumIm.intoArray(im, at);
            sumRe.mul(reciprocal).intoArray(re, g.index(j * rank + i, lane));
            sumIm.mul(reciprocal).intoArray(im, g.index(j * rank + i, lane));
        }
    }

    private static void invertRow(FloatMatrix g, int rank, int i, int lane) {
        float[] re = g.re();
        float[] im = g.im();
        FloatVector sum = FloatVector.fromArray(FLOATS, im, g.index(i * rank + i, lane));
        for (int j = i + 1; j != rank; j++) {
            FloatVector sumRe = FloatVector.fromArray(FLOATS, re, g.index(j * rank + i, lane));
            FloatVector sumIm = FloatVector.fromArray(FLOATS, im, g.index(j * rank + i, lane));
            for (int k = i + 1; k != j; k++) {
                FloatVector xRe = FloatVector.fromArray(FLOATS, re, g.index(i * rank + k, lane));
                FloatVector xIm = FloatVector.fromArray(FLOATS, im, g.index(i * rank + k, lane));
                FloatVector uRe = FloatVector.fromArray(FLOATS, re, g.index(j * rank + k, lane));
                FloatVector uIm = FloatVector.fromArray(FLOATS, im, g.index(j * rank + k, lane));
                sumRe = xIm.fma(uIm, xRe.neg().fma(uRe, sumRe));
                sumIm = xIm.neg().fma(uRe, xRe.neg().fma(uIm, sumIm));
            }
            sumRe.intoArray(re, g.index(i * rank + j, lane));
            sumIm.intoArray(im, g.index(i * rank + j, lane));
            sum = sumIm.fma(sumIm, sumRe.mul(sumRe))
                    .fma(FloatVector.fromArray(FLOATS, im, g.index(j * rank + j, lane)), sum);
        }
        sum.intoArray(re, g.index(i * rank + i, lane));
    }

    @Override
    public void layerGains(
            FloatMatrix a, int split, float[] b, int lanes, float scale, float[] ofOne, float[] ofTwo, int offset) {
        for (int lane = 0; lane != lanes; lane += WIDTH) {
            layerGains(a, split, b, lanes, scale, ofOne, ofTwo, offset, lane);
        }
    }

    /** With more vector operations than this, the JIT at times reaches its limit of inlining, and then allocates the last vectors. */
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
        // Two rows share the loads of b. An odd last one is its own partner.
        for (int row = 0; row < a.rows(); row += 2) {
            FloatVector uRe0 = zero;
            FloatVector uIm0 = zero;
            FloatVector uRe1 = zero;
            FloatVector uIm1 = zero;
            FloatVector vRe0 = zero;
            FloatVector vIm0 = zero;
            FloatVector vRe1 = zero;
            FloatVector vIm1 = zero;
            int next = row + 1 < a.rows() ? a.stride() : 0;
            int k = a.index(row, 0);
            int at = lane;
            for (int end = k + split; k != end; k++, at += lanes) {
                FloatVector real = FloatVector.fromArray(FLOATS, b, at);
                uRe0 = real.fma(FloatVector.broadcast(FLOATS, aRe[k]), uRe0);
                uIm0 = real.fma(FloatVector.broadcast(FLOATS, aIm[k]), uIm0);
                uRe1 = real.fma(FloatVector.broadcast(FLOATS, aRe[k + next]), uRe1);
                uIm1 = real.fma(FloatVector.broadcast(FLOATS, aIm[k + next]), uIm1);
            }
            for (int end = a.index(row, a.columns()); k != end; k++, at += lanes) {
                FloatVector real = FloatVector.fromArray(FLOATS, b, at);
                vRe0 = real.fma(FloatVector.broadcast(FLOATS, aRe[k]), vRe0);
                vIm0 = real.fma(FloatVector.broadcast(FLOATS, aIm[k]), vIm0);
                vRe1 = real.fma(FloatVector.broadcast(FLOATS, aRe[k + next]), vRe1);
                vIm1 = real.fma(FloatVector.broadcast(FLOATS, aIm[k + next]), vIm1);
            }

            FloatVector xRe = uRe0.add(vRe0);
            FloatVector xIm = uIm0.add(vIm0);
            FloatVector yRe = uRe0.sub(vRe0);
            FloatVector yIm = uIm0.sub(vIm0);
            top = xIm.fma(xIm, xRe.fma(xRe, top));
            low = yIm.fma(yIm, yRe.fma(yRe, low));
            bRe = xIm.fma(yIm, xRe.fma(yRe, bRe));
            bIm = xIm.neg().fma(yRe, xRe.fma(yIm, bIm));
            if (next != 0) {
                xRe = uRe1.add(vRe1);
                xIm = uIm1.add(vIm1);
                yRe = uRe1.sub(vRe1);
                yIm = uIm1.sub(vIm1);
                top = xIm.fma(xIm, xRe.fma(xRe, top));
                low = yIm.fma(yIm, yRe.fma(yRe, low));
                bRe = xIm.fma(yIm, xRe.fma(yRe, bRe));
                bIm = xIm.neg().fma(yRe, xRe.fma(yIm, bIm));
            }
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
    public int laneOfLargest(float[] values, int offset, int lanes) {
        IntVector most = IntVector.broadcast(INTS, Integer.MIN_VALUE);
        IntVector where = IntVector.zero(INTS);
        for (int lane = 0; lane != lanes; lane += WIDTH) {
            IntVector bits =
                    FloatVector.fromArray(FLOATS, values, offset + lane).add(0f).reinterpretAsInts();
            IntVector order = bits.lanewise(VectorOperators.ASHR, 31)
                    .and(Integer.MAX_VALUE)
                    .lanewise(VectorOperators.XOR, bits);
            where = where.blend(IntVector.broadcast(INTS, lane), order.compare(VectorOperators.GT, most));
            most = most.max(order);
        }
        return where.add(IntVector.fromArray(INTS, PLACES, 0))
                .blend(IntVector.broadcast(INTS, lanes), most.lt(most.reduceLanes(VectorOperators.MAX)))
                .reduceLanes(VectorOperators.MIN);
    }

    @Override
    public float power(FloatMatrix x) {
        return power(x, PARTS.get());
    }

    private static float power(FloatMatrix x, float[] parts) {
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
        for (int lane = 0, lanes = FloatMatrix.padded(x.columns()); lane != lanes; lane += WIDTH) {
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
