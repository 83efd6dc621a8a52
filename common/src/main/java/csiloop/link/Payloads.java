package csiloop.link;

import csiloop.math.FloatMatrix;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.radio.Response;
import csiloop.settings.InputException;
import csiloop.settings.Numerology;
import csiloop.settings.TddPattern;
import csiloop.v1.Allocation;
import csiloop.v1.ChannelSamples;
import csiloop.v1.Configuration;
import csiloop.v1.FrequencyGrid;
import csiloop.v1.NrCarrier;
import csiloop.v1.PrecodedSpan;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.ejml.data.ZMatrixRMaj;

/** Carriers as the protocol has them, and channels and precoders in its float32 form. */
public final class Payloads {
    /** By the number of a TddPattern.Slot. */
    private static final List<String> SLOT_LETTERS = List.of("?", "D", "S", "U");

    private Payloads() {}

    public static Grid grid(FrequencyGrid message) {
        return Grid.of(message.getOccupiedBandwidthHz(), message.getSubbandSamplesList());
    }

    /** Throws an {@link InputException} if no carrier is like that. */
    public static Numerology numerology(Configuration told) {
        return told.hasNrCarrier() ? numerology(told.getNrCarrier()) : Numerology.LTE;
    }

    public static Numerology numerology(NrCarrier carrier) {
        Optional<TddPattern> tdd = Optional.of(carrier.getTdd())
                .filter(unused -> carrier.hasTdd())
                .map(pattern -> new TddPattern(
                        pattern.getSlotsValueList().stream()
                                .map(slot -> slot > 0 && slot < SLOT_LETTERS.size() ? SLOT_LETTERS.get(slot) : "?")
                                .collect(Collectors.joining()),
                        pattern.getSpecialDownlinkSymbols(),
                        pattern.getSpecialUplinkSymbols()));
        return Numerology.nr(carrier.getSubcarrierSpacingKhz(), tdd);
    }

    public static NrCarrier nrCarrier(Numerology numerology, NrTables tables) {
        NrCarrier.Builder message = NrCarrier.newBuilder()
                .setSubcarrierSpacingKhz(numerology.spacingKhz())
                .setMcsTable(tables.number());
        numerology
                .tdd()
                .ifPresent(tdd -> message.getTddBuilder()
                        .addAllSlotsValue(tdd.slots()
                                .chars()
                                .mapToObj(letter -> SLOT_LETTERS.indexOf(Character.toString(letter)))
                                .toList())
                        .setSpecialDownlinkSymbols(tdd.specialDownlinkSymbols())
                        .setSpecialUplinkSymbols(tdd.specialUplinkSymbols()));
        return message.build();
    }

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
        read(message, h);
        return new Observation(message.getSubframe(), h, message.getNoise());
    }

    /** The same, into the first samples of a response. */
    public static void read(ChannelSamples message, Response h) {
        for (int sample = 0, next = 0; next + 2 * h.rx() * h.tx() <= message.getHCount(); sample++) {
            for (int pair = 0; pair < h.rx() * h.tx(); pair++, next += 2) {
                h.values().set(sample, pair, message.getH(next), message.getH(next + 1));
            }
        }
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
        for (int i = 0; i < w.data.length; i++) {
            w.data[i] = span.getPrecoder(i);
        }
        return w;
    }

    /** The frequency samples that an allocation covers. */
    public static int sampleCount(Allocation allocation) {
        int samples = 0;
        for (int i = 0; i < allocation.getSpansCount(); i++) {
            samples += allocation.getSpans(i).getSamples();
        }
        return samples;
    }
}
