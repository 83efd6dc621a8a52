package csiloop.lab.study;

/**
 * A complex number whose arithmetic counts its real operations. A number known to be real spends none on its imaginary
 * part. Conjugating and doubling are free, and a subtraction is an addition.
 */
record Counted(double re, double im, boolean real, Tally tally) {
    /** The operations of all numbers that share it. */
    static final class Tally {
        int multiplications;
        int additions;
    }

    Counted times(Counted other) {
        tally.multiplications += (real ? 1 : 2) * (other.real ? 1 : 2);
        tally.additions += real || other.real ? 0 : 2;
        return new Counted(re * other.re - im * other.im, re * other.im + im * other.re, real && other.real, tally);
    }

    /** The real part of the product alone. */
    Counted realTimes(Counted other) {
        tally.multiplications += real || other.real ? 1 : 2;
        tally.additions += real || other.real ? 0 : 1;
        return new Counted(re * other.re - im * other.im, 0, true, tally);
    }

    Counted plus(Counted other) {
        tally.additions += real || other.real ? 1 : 2;
        return new Counted(re + other.re, im + other.im, real && other.real, tally);
    }

    Counted minus(Counted other) {
        return plus(new Counted(-other.re, -other.im, other.real, tally));
    }

    Counted twice() {
        return new Counted(2 * re, 2 * im, real, tally);
    }

    Counted conjugate() {
        return new Counted(re, -im, real, tally);
    }
}
