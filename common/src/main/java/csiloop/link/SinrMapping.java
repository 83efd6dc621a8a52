package csiloop.link;

import csiloop.math.Logs;

/** A rule that gives the flat SINR at which a block would fare as it does at its many SINRs. All are linear. */
public sealed interface SinrMapping permits SinrMapping.Shannon, MutualInformation {
    /** The effective SINR of the first {@code count} values, which is never above the largest of them. */
    default double effective(double[] sinr, int count) {
        return sinrFor(meanBits(sinr, count));
    }

    /** The mean of the rule's curve over the first {@code count} values. It rises with the effective SINR. */
    double meanBits(double[] sinr, int count);

    /** The lowest flat SINR with this mean. */
    double sinrFor(double bits);

    /** The flat SINR with the same mean of log2(1 + SINR). */
    record Shannon() implements SinrMapping {
        /** The product is folded into a logarithm before it can overflow, which saves a logarithm for each SINR. */
        private static final double FOLD_ABOVE = 1e200;

        @Override
        public double sinrFor(double bits) {
            return Logs.exp2(bits) - 1;
        }

        @Override
        public double meanBits(double[] sinr, int count) {
            double bits = 0;
            double product = 1;
            for (int i = 0; i < count; i++) {
                product *= 1 + sinr[i];
                if (product > FOLD_ABOVE) {
                    bits += Logs.log2(product);
                    product = 1;
                }
            }
            return (bits + Logs.log2(product)) / count;
        }
    }
}
