package csiloop.link;

import csiloop.math.FloatMatrix;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.v1.Allocation;
import csiloop.v1.ChannelSamples;
import csiloop.v1.PrecodedSpan;
import java.util.Arrays;
import org.ejml.data.ZMatrixRMaj;

/** Channels and precoders in the protocol's float32 form. */
public final class Payloads {
    private Payloads() {}

    public static ChannelSamples samples(int ue, Observation observation, Band band) {
        ChannelSamples.Builder message = ChannelSamples.newBuilder()
                .setUe(ue)
                .setSubframe(observation.subframe())
                .setNoise(observation.noise())
                .setFirstSample(band.first());
        FloatMatrix values = observation.h().values();
        for (int sample = band.first(); sample < band.end(); sample++) {
            for (int pair = 0; pair < values.columns(); pair++) {
                message.addH(values.re()[values.index(sample, pair)]).addH(values.im()[values.index(sample, pair)]);
            }
        }
        return message.build();
    }

    /** The inverse of {@link #samples}. Sample 0 of the response is the message's first. */
    public static Observation observation(ChannelSamples message, int rx, int tx) {
        Response h = new Response(message.getHCount() / (2 * rx * tx), rx, tx);
        int next = 0;
        for (int sample = 0; sample < h.samples(); sample++) {
            for (int pair = 0; pair < rx * tx; pair++, next += 2) {
                h.values().set(sample, pair, message.getH(next), message.getH(next + 1));
            }
        }
        return new Observation(message.getSubframe(), h, message.getNoise());
    }

    /** Whether the message holds whole samples of this shape, with finite values and a positive noise. */
    public static boolean wellFormed(ChannelSamples message, int rx, int tx) {
        for (int i = 0; i < message.getHCount(); i++) {
            if (!Float.isFinite(message.getH(i))) {
                return false;
            }
        }
        return message.getHCount() > 0
                && message.getHCount() % (2 * rx * tx) == 0
                && message.getNoise() > 0
                && Float.isFinite(message.getNoise());
    }

    public static PrecodedSpan span(Band band, ZMatrixRMaj w) {
        PrecodedSpan.Builder span =
                PrecodedSpan.newBuilder().setFirstSample(band.first()).setSamples(band.samples());
        for (int i = 0; i < w.getDataLength(); i++) {
            span.addPrecoder((float) w.data[i]);
        }
        return span.build();
    }

    public static Band band(PrecodedSpan span) {
        return new Band(span.getFirstSample(), span.getFirstSample() + span.getSamples());
    }

    public static ZMatrixRMaj precoder(PrecodedSpan span, int rank) {
        ZMatrixRMaj w = new ZMatrixRMaj(span.getPrecoderCount() / (2 * rank), rank);
        Arrays.setAll(w.data, span::getPrecoder);
        return w;
    }

    /** The frequency samples that an allocation covers, rising. */
    public static int[] samplesOf(Allocation allocation) {
        int[] samples = new int[sampleCount(allocation)];
        int next = 0;
        for (PrecodedSpan span : allocation.getSpansList()) {
            for (int i = 0; i < span.getSamples(); i++) {
                samples[next++] = span.getFirstSample() + i;
            }
        }
        return samples;
    }

    /** How many they are. */
    public static int sampleCount(Allocation allocation) {
        int samples = 0;
        for (PrecodedSpan span : allocation.getSpansList()) {
            samples += span.getSamples();
        }
        return samples;
    }
}
