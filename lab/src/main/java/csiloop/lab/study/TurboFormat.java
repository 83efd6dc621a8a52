package csiloop.lab.study;

import csiloop.coding.Qam;
import csiloop.lab.bitlink.BitLink;
import csiloop.math.Logs;
import csiloop.math.RandomKey;

/** A modulation and a rate of the LTE turbo code, for a codeword that has one stream of a flat channel to itself. */
record TurboFormat(String name, Qam modulation, double rate) {
    /** Five resource blocks for half a millisecond, with six of the seven symbols carrying data. */
    static final int SYMBOLS = 360;

    private static final int BISECTIONS = 8;

    double bitsPerSymbol() {
        return modulation.bits() * rate;
    }

    /** The SINR at which a Gaussian channel's capacity is this format's bits. */
    double capacitySinr() {
        return Logs.exp2(bitsPerSymbol()) - 1;
    }

    BitLink link() {
        return BitLink.turbo(modulation, bitsPerSymbol(), SYMBOLS);
    }

    /**
     * For each of some blocks, with its own payload, interleaver and noise, the least SINR at which the decoder gets it
     * right. A stream's SINR is constant over a block, so this settles the block's fate on any number of channels.
     */
    double[] leastSinr(RandomKey key, int blocks) {
        BitLink link = link();
        double[] least = new double[blocks];
        for (int block = 0; block < blocks; block++) {
            double failsDb = Logs.toDb(capacitySinr()) - 3;
            double decodesDb = failsDb + 10;
            for (int step = 0; step < BISECTIONS; step++) {
                double middleDb = (failsDb + decodesDb) / 2;
                if (link.send(new double[] {Logs.fromDb(middleDb)}, key.draws("turbo-block", block, modulation.bits()))
                        .decoded()) {
                    decodesDb = middleDb;
                } else {
                    failsDb = middleDb;
                }
            }
            least[block] = Logs.fromDb((failsDb + decodesDb) / 2);
        }
        return least;
    }
}
