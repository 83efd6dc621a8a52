package csiloop.math;

/** The kernels one lane at a time. Any change to an operation or its order must be made in the vector twin too. */
record ScalarKernels() implements Kernels {
    @Override
    public String name() {
        return "scalar";
    }

    @Override
    public void multiplyRows(FloatMatrix a, FloatMatrix b, FloatMatrix out, int first, int end) {
        for (int row = first; row < end; row++) {
            multiplyRow(a, b, out, row, 0);
        }
    }

    @Override
    public void multiplyEach(FloatMatrix a, FloatMatrix b, FloatMatrix out) {
        for (int row = 0; row < a.rows(); row++) {
            multiplyRow(a, b, out, row, row * a.columns());
        }
    }

    /** The row's matrix begins at row {@code first} of b. */
    private static void multiplyRow(FloatMatrix a, FloatMatrix b, FloatMatrix out, int row, int first) {
        for (int lane = 0; lane < b.columns(); lane++) {
            float re = 0;
            float im = 0;
            for (int k = 0; k < a.columns(); k++) {
                float aRe = a.re()[a.index(row, k)];
                float aIm = a.im()[a.index(row, k)];
                float bRe = b.re()[b.index(first + k, lane)];
                float bIm = b.im()[b.index(first + k, lane)];
                re = Math.fma(bIm, -aIm, Math.fma(bRe, aRe, re));
                im = Math.fma(bIm, aRe, Math.fma(bRe, aIm, im));
            }
            out.re()[out.index(row, lane)] = re;
            out.im()[out.index(row, lane)] = im;
        }
    }

    @Override
    public void phasors(int[] phase, int[] step, int time, FloatMatrix out) {
        for (int i = 0; i < out.rows() * out.stride(); i++) {
            int turns = step[i] * time + phase[i];
            // Half the angle, less a quarter turn; the double-angle formulas then give the phasor negated.
            float x = (Float.intBitsToFloat((turns >>> 9) | Series.ONE_BITS) - 1.5f) * Series.PI;
            float sine = horner(Series.SINE, x * x) * x;
            float cosine = horner(Series.COSINE, x * x);
            out.re()[out.offset() + i] = sine * sine - cosine * cosine;
            out.im()[out.offset() + i] = sine * cosine * -2f;
        }
    }

    @Override
    public void gram(FloatMatrix p, int rank, float scale, FloatMatrix g) {
        for (int i = 0; i < rank; i++) {
            for (int j = i; j < rank; j++) {
                for (int lane = 0; lane < g.stride(); lane++) {
                    float re = 0;
                    float im = 0;
                    for (int k = 0; k < p.rows(); k += rank) {
                        int x = p.index(k + i, lane);
                        int y = p.index(k + j, lane);
                        re = Math.fma(p.im()[x], p.im()[y], Math.fma(p.re()[x], p.re()[y], re));
                        im = Math.fma(-p.im()[x], p.re()[y], Math.fma(p.re()[x], p.im()[y], im));
                    }
                    re = re * scale + (i == j ? 1f : 0f);
                    g.set(i * rank + j, lane, re, im * scale);
                }
            }
        }
    }

    /**
     * With G = U^H D U and X = U^-1, the diagonal is that of X D^-1 X^H. The upper triangle holds D U and later X, the lower one
     * U's transpose, and the diagonal's imaginary parts D^-1. No pivot of such a G is below 1, except by rounding.
     */
    @Override
    public void invert(FloatMatrix g, int rank, FloatMatrix pivots) {
        for (int lane = 0; lane < g.stride(); lane++) {
            for (int i = 0; i < rank; i++) {
                factorRow(g, rank, i, pivots, lane);
            }
            for (int i = 0; i < rank; i++) {
                invertRow(g, rank, i, lane);
            }
        }
    }

    private static void factorRow(FloatMatrix g, int rank, int i, FloatMatrix pivots, int lane) {
        float[] re = g.re();
        float[] im = g.im();
        int diagonal = g.index(i * rank + i, lane);
        for (int j = i; j < rank; j++) {
            int at = g.index(i * rank + j, lane);
            for (int k = 0; k < i; k++) {
                int u = g.index(i * rank + k, lane);
                int v = g.index(k * rank + j, lane);
                re[at] = Math.fma(-im[u], im[v], Math.fma(-re[u], re[v], re[at]));
                im[at] = Math.fma(im[u], re[v], Math.fma(-re[u], im[v], im[at]));
            }
            if (j == i) {
                pivots.re()[pivots.index(i, lane)] = Math.max(re[at], 1f);
                im[at] = 1f / Math.max(re[at], 1f);
            } else {
                g.set(j * rank + i, lane, re[at] * im[diagonal], im[at] * im[diagonal]);
            }
        }
    }

    /** It holds -X[i][j] = U[i][j] + the sum of X[i][k] U[k][j] over the k between them. */
    private static void invertRow(FloatMatrix g, int rank, int i, int lane) {
        float[] re = g.re();
        float[] im = g.im();
        float sum = im[g.index(i * rank + i, lane)];
        for (int j = i + 1; j < rank; j++) {
            float xRe = re[g.index(j * rank + i, lane)];
            float xIm = im[g.index(j * rank + i, lane)];
            for (int k = i + 1; k < j; k++) {
                int x = g.index(i * rank + k, lane);
                int u = g.index(j * rank + k, lane);
                xRe = Math.fma(im[x], im[u], Math.fma(-re[x], re[u], xRe));
                xIm = Math.fma(-im[x], re[u], Math.fma(-re[x], im[u], xIm));
            }
            g.set(i * rank + j, lane, xRe, xIm);
            sum = Math.fma(Math.fma(xIm, xIm, xRe * xRe), im[g.index(j * rank + j, lane)], sum);
        }
        re[g.index(i * rank + i, lane)] = sum;
    }

    @Override
    public void layerGains(
            FloatMatrix a, int split, float[] b, int lanes, float scale, float[] ofOne, float[] ofTwo, int offset) {
        for (int lane = 0; lane < lanes; lane++) {
            layerGains(a, split, b, lanes, scale, ofOne, ofTwo, offset, lane);
        }
    }

    /** The sum over some columns of one row of a, each times its row of b. */
    private static float product(float[] a, int row, int first, int end, float[] b, int lanes, int lane) {
        float sum = 0;
        for (int k = first; k < end; k++) {
            sum = Math.fma(b[k * lanes + lane], a[row + k], sum);
        }
        return sum;
    }

    private static void layerGains(
            FloatMatrix in,
            int split,
            float[] b,
            int lanes,
            float scale,
            float[] ofOne,
            float[] ofTwo,
            int offset,
            int lane) {
        float a = 0;
        float d = 0;
        float bRe = 0;
        float bIm = 0;
        for (int row = 0; row < in.rows(); row++) {
            float uRe = product(in.re(), in.index(row, 0), 0, split, b, lanes, lane);
            float uIm = product(in.im(), in.index(row, 0), 0, split, b, lanes, lane);
            float vRe = product(in.re(), in.index(row, 0), split, in.columns(), b, lanes, lane);
            float vIm = product(in.im(), in.index(row, 0), split, in.columns(), b, lanes, lane);
            float xRe = uRe + vRe;
            float xIm = uIm + vIm;
            float yRe = uRe - vRe;
            float yIm = uIm - vIm;
            a = Math.fma(xIm, xIm, Math.fma(xRe, xRe, a));
            d = Math.fma(yIm, yIm, Math.fma(yRe, yRe, d));
            bRe = Math.fma(xIm, yIm, Math.fma(xRe, yRe, bRe));
            bIm = Math.fma(-xIm, yRe, Math.fma(xRe, yIm, bIm));
        }
        // With G = [A b; b* D], the layers have 1 + SINR = det G / D and det G / A.
        float first = a * scale + 1f;
        float second = d * scale + 1f;
        float determinant = first * second - (bRe * bRe + bIm * bIm) * (scale * scale);
        ofOne[offset + lane] = first + a * scale;
        ofTwo[offset + lane] = determinant / (first * second) * determinant;
    }

    @Override
    public void addLog2(FloatMatrix x, float weight, float[] sum, int offset) {
        float bias = Series.INTEGER + Series.EXPONENT_BIAS * x.rows();
        for (int lane = 0; lane < FloatMatrix.padded(x.columns()); lane++) {
            float mantissa = 1f;
            int exponents = 0;
            for (int row = 0; row < x.rows(); row++) {
                int bits = Float.floatToRawIntBits(x.re()[x.index(row, lane)] * mantissa);
                exponents += bits >>> 23;
                mantissa = Float.intBitsToFloat((bits & Series.MANTISSA_MASK) | Series.ONE_BITS);
            }
            float exponent = Float.intBitsToFloat(exponents | Series.INTEGER_BITS) - bias;
            float t = (mantissa - 1f) / (mantissa + 1f);
            sum[offset + lane] += (horner(Series.ATANH, t * t) * t * Series.TWO_OVER_LN_2 + exponent) * weight;
        }
    }

    @Override
    public void addPower(FloatMatrix a, FloatMatrix b, float weight, float[] sum, int offset) {
        for (int lane = 0; lane < b.columns(); lane++) {
            float power = 0;
            for (int row = 0; row < a.rows(); row++) {
                float re = 0;
                float im = 0;
                for (int k = 0; k < a.columns(); k++) {
                    int x = a.index(row, k);
                    int y = b.index(k, lane);
                    re = Math.fma(b.im()[y], -a.im()[x], Math.fma(b.re()[y], a.re()[x], re));
                    im = Math.fma(b.im()[y], a.re()[x], Math.fma(b.re()[y], a.im()[x], im));
                }
                power += re * re + im * im;
            }
            sum[offset + lane] += power * weight;
        }
    }

    @Override
    public int laneOfLargest(float[] values, int offset, int lanes) {
        int best = 0;
        for (int lane = 0; lane < lanes; lane++) {
            best = order(values[offset + lane]) > order(values[offset + best]) ? lane : best;
        }
        return best;
    }

    /** An int in the order of the floats, since ints compare faster. Adding 0 makes the two zeros equal. */
    private static int order(float value) {
        int bits = Float.floatToRawIntBits(value + 0f);
        return ((bits >> 31) & Integer.MAX_VALUE) ^ bits;
    }

    @Override
    public float power(FloatMatrix x) {
        float[] parts = new float[FloatMatrix.LANES];
        for (int lane = 0; lane < parts.length; lane++) {
            float ofRe = 0;
            float ofIm = 0;
            for (int at = lane; at < x.re().length; at += FloatMatrix.LANES) {
                ofRe = Math.fma(x.re()[at], x.re()[at], ofRe);
                ofIm = Math.fma(x.im()[at], x.im()[at], ofIm);
            }
            parts[lane] = ofRe + ofIm;
        }
        return sum(parts);
    }

    /** Across lanes, from the first to the last. */
    static float sum(float[] parts) {
        float sum = 0;
        for (float part : parts) {
            sum += part;
        }
        return sum;
    }

    private static float horner(float[] coefficients, float x) {
        float value = coefficients[0];
        for (int i = 1; i < coefficients.length; i++) {
            value = Math.fma(value, x, coefficients[i]);
        }
        return value;
    }
}
