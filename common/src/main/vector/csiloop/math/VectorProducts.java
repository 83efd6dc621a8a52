package csiloop.math;

import static csiloop.math.VectorKernels.FLOATS;
import static csiloop.math.VectorKernels.WIDTH;

import jdk.incubator.vector.FloatVector;
import org.jspecify.annotations.NullMarked;

/** The matrix products of {@link VectorKernels}. Each shape of tile has a loop of its own, and all add their terms in one order. */
@NullMarked
final class VectorProducts {
    private VectorProducts() {}

    static void multiplyRows(FloatMatrix a, FloatMatrix b, FloatMatrix out, int first, int end) {
        int lanes = b.columns();
        int row = first;
        for (; row + 1 < end; row += 2) {
            int lane = 0;
            for (; lane + WIDTH < lanes; lane += 2 * WIDTH) {
                multiplyTwoByTwo(a, b, out, row, lane);
            }
            if (lane < lanes) {
                multiplyTwoRows(a, b, out, row, lane);
            }
        }
        if (row < end) {
            multiplyRow(a, b, out, row, 0);
        }
    }

    static void multiplyEach(FloatMatrix a, FloatMatrix b, FloatMatrix out) {
        int row = 0;
        for (; row + 1 < a.rows() && b.columns() < 4 * WIDTH; row += 2) {
            for (int lane = 0; lane < b.columns(); lane += WIDTH) {
                multiplyTwoApart(a, b, out, row, lane);
            }
        }
        for (; row < a.rows(); row++) {
            multiplyRow(a, b, out, row, row * a.columns());
        }
    }

    /** The row's matrix begins at row {@code first} of b. */
    private static void multiplyRow(FloatMatrix a, FloatMatrix b, FloatMatrix out, int row, int first) {
        int lane = 0;
        for (; lane + 3 * WIDTH < b.columns(); lane += 4 * WIDTH) {
            multiplyFourWide(a, b, out, row, first, lane);
        }
        for (; lane < b.columns(); lane += WIDTH) {
            multiplyLanes(a, b, out, row, first, lane);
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

    /** Two rows with a matrix each share no load. But the sums of one go on while those of the other wait for their last term. */
    private static void multiplyTwoApart(FloatMatrix a, FloatMatrix b, FloatMatrix out, int row, int lane) {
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
        int apart = a.columns() * down;
        int at = b.index(row * a.columns(), lane);
        for (int k = a.index(row, 0), end = k + a.columns(); k != end; k++, at += down) {
            FloatVector x0 = FloatVector.fromArray(FLOATS, bRe, at);
            FloatVector y0 = FloatVector.fromArray(FLOATS, bIm, at);
            FloatVector c = FloatVector.broadcast(FLOATS, aRe[k]);
            FloatVector s = FloatVector.broadcast(FLOATS, aIm[k]);
            re00 = y0.fma(s.neg(), x0.fma(c, re00));
            im00 = y0.fma(c, x0.fma(s, im00));
            x0 = FloatVector.fromArray(FLOATS, bRe, at + apart);
            y0 = FloatVector.fromArray(FLOATS, bIm, at + apart);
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
    private static void multiplyFourWide(FloatMatrix a, FloatMatrix b, FloatMatrix out, int row, int first, int lane) {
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
        int at = b.index(first, lane);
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

    private static void multiplyLanes(FloatMatrix a, FloatMatrix b, FloatMatrix out, int row, int first, int lane) {
        FloatVector re00 = FloatVector.zero(FLOATS);
        FloatVector im00 = re00;
        float[] aRe = a.re();
        float[] aIm = a.im();
        float[] bRe = b.re();
        float[] bIm = b.im();
        int down = b.stride();
        int at = b.index(first, lane);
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
}
