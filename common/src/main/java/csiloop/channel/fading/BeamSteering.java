package csiloop.channel.fading;

import csiloop.channel.ChannelModel;
import csiloop.channel.Fading;
import csiloop.channel.LinkEnds;
import csiloop.math.Draws;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import csiloop.radio.AntennaArray;
import csiloop.settings.Numerology;
import csiloop.settings.Section;

/**
 * TS 36.101, B.2.3A.4 and TS 38.101-4, B.2.3.2: H becomes H (I2 kron D(columns, th1) kron D(rows, th2)), where D(n, th) is
 * diagonal with the entries e^(j 3 th i / (n - 1)). Each link's two angles start at random and grow steadily.
 */
public record BeamSteering(ChannelModel inner, int rx, int tx, int rows, Numerology numerology)
        implements ChannelModel {
    private static final double RAD_PER_S = 1.2566;

    /** The model, steered if the settings ask for it. */
    public static ChannelModel read(Section settings, ChannelModel model, AntennaArray bs, LinkEnds ends) {
        if (!settings.flag("beam_steering", false)) {
            return model;
        }
        if (bs.shape() != AntennaArray.Shape.CROSS_POLAR || bs.size() < 4) {
            throw settings.refuse(
                    "beam_steering", "3GPP defines it only for bs.array: cross-polar with at least 4 antennas");
        }
        return new BeamSteering(
                model, ends.ueAntennas(), bs.size(), bs.rows(), ends.carrier().numerology());
    }

    @Override
    public long linkBytes(int pairs) {
        return inner.linkBytes(pairs);
    }

    @Override
    public long sharedBytes() {
        return inner.sharedBytes();
    }

    @Override
    public Fading link(RandomKey key, int link, Kernels kernels) {
        Draws draws = key.draws("beam-steering", link);
        double acrossTurns = draws.uniform();
        double upTurns = draws.uniform();
        int pairs = rx * tx;
        int half = tx / 2;
        Sinusoids steering = new Sinusoids(1, pairs, numerology);
        for (int pair = 0; pair < pairs; pair++) {
            double across = multiple(pair % half / rows, half / rows);
            double up = multiple(pair % rows, rows);
            steering.set(0, pair, (across + up) * RAD_PER_S / (2 * Math.PI), across * acrossTurns + up * upTurns);
        }
        Fading fading = inner.link(key, link, kernels);
        return (subframe, out) -> {
            fading.evaluate(subframe, out);
            steering.evaluate(subframe, kernels);
            turnColumns(out.values(), steering.values());
        };
    }

    private static double multiple(int place, int places) {
        return places == 1 ? 0 : 3.0 * place / (places - 1);
    }

    private static void turnColumns(FloatMatrix h, FloatMatrix phasors) {
        for (int sample = 0; sample < h.rows(); sample++) {
            for (int pair = 0; pair < h.columns(); pair++) {
                int at = h.index(sample, pair);
                float re = h.re()[at];
                float im = h.im()[at];
                h.re()[at] = re * phasors.re()[pair] - im * phasors.im()[pair];
                h.im()[at] = re * phasors.im()[pair] + im * phasors.re()[pair];
            }
        }
    }
}
