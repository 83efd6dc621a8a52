package csiloop.link;

import csiloop.math.FloatMatrix;

/** {@link Lmmse} in closed form for the usual UE, with all sums in registers. W's data is as EJML lays it out. */
final class TwoAntennas {
    private TwoAntennas() {}

    /** |H w|^2. */
    static double power(FloatMatrix h, double[] w) {
        float[] re = h.re();
        float[] im = h.im();
        double topRe = 0;
        double topIm = 0;
        double lowRe = 0;
        double lowIm = 0;
        for (int at = 0, top = h.index(0, 0), low = h.index(1, 0); at != 2 * h.columns(); at += 2, top++, low++) {
            topRe += re[top] * w[at] - im[top] * w[at + 1];
            topIm += re[top] * w[at + 1] + im[top] * w[at];
            lowRe += re[low] * w[at] - im[low] * w[at + 1];
            lowIm += re[low] * w[at + 1] + im[low] * w[at];
        }
        return (topRe * topRe + topIm * topIm) + (lowRe * lowRe + lowIm * lowIm);
    }

    /** For H W = [a b; c d], the layers have (|a|^2 + |c|^2 + |ad - bc|^2 / N0) / (N0 + |b|^2 + |d|^2) and its mirror. */
    static void sinrOfTwo(FloatMatrix h, double[] w, double noise, double[] out, int offset) {
        float[] re = h.re();
        float[] im = h.im();
        double aRe = 0;
        double aIm = 0;
        double bRe = 0;
        double bIm = 0;
        double cRe = 0;
        double cIm = 0;
        double dRe = 0;
        double dIm = 0;
        for (int at = 0, top = h.index(0, 0), low = h.index(1, 0); at != 4 * h.columns(); at += 4, top++, low++) {
            aRe += re[top] * w[at] - im[top] * w[at + 1];
            aIm += re[top] * w[at + 1] + im[top] * w[at];
            bRe += re[top] * w[at + 2] - im[top] * w[at + 3];
            bIm += re[top] * w[at + 3] + im[top] * w[at + 2];
            cRe += re[low] * w[at] - im[low] * w[at + 1];
            cIm += re[low] * w[at + 1] + im[low] * w[at];
            dRe += re[low] * w[at + 2] - im[low] * w[at + 3];
            dIm += re[low] * w[at + 3] + im[low] * w[at + 2];
        }
        double first = aRe * aRe + aIm * aIm + cRe * cRe + cIm * cIm;
        double second = bRe * bRe + bIm * bIm + dRe * dRe + dIm * dIm;
        double detRe = aRe * dRe - aIm * dIm - (bRe * cRe - bIm * cIm);
        double detIm = aRe * dIm + aIm * dRe - (bRe * cIm + bIm * cRe);
        double both = (detRe * detRe + detIm * detIm) / noise;
        out[offset] = (first + both) / (noise + second);
        out[offset + 1] = (second + both) / (noise + first);
    }

    /** From H W: x^H C^-1 x for the layer's column x and the covariance C of all else, which is the smaller matrix to invert. */
    static double sinrAmongMany(FloatMatrix hw, int layers, double noise, int own) {
        float[] re = hw.re();
        float[] im = hw.im();
        int top = hw.index(0, 0);
        int low = hw.index(1, 0);
        double a = noise;
        double d = noise;
        double bRe = 0;
        double bIm = 0;
        for (int k = 0; k != layers; k++) {
            if (k != own) {
                a += (double) re[top + k] * re[top + k] + (double) im[top + k] * im[top + k];
                d += (double) re[low + k] * re[low + k] + (double) im[low + k] * im[low + k];
                bRe += (double) re[top + k] * re[low + k] + (double) im[top + k] * im[low + k];
                bIm += (double) im[top + k] * re[low + k] - (double) re[top + k] * im[low + k];
            }
        }
        double xRe = re[top + own];
        double xIm = im[top + own];
        double yRe = re[low + own];
        double yIm = im[low + own];
        double cross = bRe * (xRe * yRe + xIm * yIm) + bIm * (xIm * yRe - xRe * yIm);
        return Math.max(
                0,
                (d * (xRe * xRe + xIm * xIm) + a * (yRe * yRe + yIm * yIm) - 2 * cross)
                        / (a * d - bRe * bRe - bIm * bIm));
    }
}
