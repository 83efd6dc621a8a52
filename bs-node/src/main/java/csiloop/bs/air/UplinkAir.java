package csiloop.bs.air;

import csiloop.air.UeRadio;
import csiloop.bs.uplink.UplinkMember;
import csiloop.bs.uplink.UplinkReceiver;
import csiloop.bs.uplink.UplinkSchedule;
import csiloop.channel.Fading;
import csiloop.link.CqiTable;
import csiloop.math.Draws;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.radio.Response;
import csiloop.uplink.EffectiveChannel;
import csiloop.uplink.UplinkSettings;
import csiloop.v1.UplinkGrant;
import csiloop.v1.UplinkTransmission;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;

/** The true uplink of one cell in one drop: it superposes the UEs' signals, and judges what the receiver makes of them. */
public final class UplinkAir {
    /** With cancellation, a block is judged on at least this many symbols: as many as the error curves were fitted on. */
    static final int JUDGED_SYMBOLS = 1080;

    /** What became of one granted block. */
    public record Block(UplinkGrant grant, boolean decoded, UplinkTally tally) {}

    private final UplinkSettings settings;
    private final Grid grid;
    private final CqiTable cqiTable;
    private final RandomKey key;
    private final ZMatrixRMaj bsCalibration;
    private final List<Link> links;
    private List<UeRadio> ues;

    public UplinkAir(
            UplinkSettings settings,
            List<UeRadio> ues,
            Grid grid,
            int bsAntennas,
            CqiTable cqiTable,
            RandomKey key,
            Kernels kernels) {
        this.ues = ues;
        this.settings = settings;
        this.grid = grid;
        this.cqiTable = cqiTable;
        this.key = key;
        bsCalibration = calibration(bsAntennas, key.draws("bs-calibration", 0));
        links = ues.stream()
                .map(ue -> new Link(
                        ue,
                        ue.fading(key, kernels),
                        new Response(grid.samples(), ue.antennas(), bsAntennas),
                        calibration(ue.antennas(), key.draws("ue-calibration", ue.id()))))
                .toList();
    }

    /** Takes up a live change of their SNRs. */
    public void follow(List<UeRadio> changed) {
        ues = changed;
    }

    private record Link(UeRadio ue, Fading fading, Response downlink, ZMatrixRMaj calibration) {}

    /** One granted UE within one subframe, on so many frequency samples. */
    private record Sender(
            Link link, double amplitude, int samples, Iterator<Float> precoders, UplinkTally tally, SoftBits soft) {}

    /** Carries a subframe. There is one transmission for each grant, in any order, and so one block. */
    public List<Block> carry(UplinkSchedule schedule, List<UplinkTransmission> transmissions, UplinkReceiver receiver) {
        int subframe = schedule.subframe();
        Map<Integer, Sender> senders = new HashMap<>();
        Map<Integer, UplinkGrant> grants = new HashMap<>();
        schedule.grants().forEach(grant -> grants.put(grant.getUe(), grant));
        for (UplinkTransmission transmission : transmissions) {
            UplinkGrant grant = Objects.requireNonNull(grants.get(transmission.getUe()));
            Link link = links.get(transmission.getUe());
            link.fading.evaluate(subframe, link.downlink);
            double amplitude =
                    Math.sqrt(settings.noise() / ues.get(link.ue.id()).noise(subframe));
            senders.put(
                    transmission.getUe(),
                    new Sender(
                            link,
                            amplitude,
                            grid.samplesIn(grant.getSubbandsList()),
                            transmission.getPrecodersList().iterator(),
                            new UplinkTally(),
                            new SoftBits(cqiTable.modulation(grant.getMcs()))));
        }
        for (int subband = 0; subband < grid.subbands().size(); subband++) {
            List<UplinkMember> group = schedule.groups().get(subband);
            Band band = grid.subbands().get(subband);
            for (int sample = band.first(); sample < band.end() && !group.isEmpty(); sample++) {
                carrySample(subframe, sample, group, senders, receiver);
            }
        }
        List<Block> blocks = new ArrayList<>();
        for (UplinkGrant grant : schedule.grants()) {
            Sender sender = Objects.requireNonNull(senders.get(grant.getUe()));
            double errorRate = cqiTable.curve(grant.getMcs()).blockErrorRate(sender.soft.equivalent());
            blocks.add(new Block(
                    grant, !key.draws("uplink-decode", grant.getUe(), subframe).chance(errorRate), sender.tally));
        }
        return blocks;
    }

    private void carrySample(
            int subframe, int sample, List<UplinkMember> group, Map<Integer, Sender> senders, UplinkReceiver receiver) {
        List<ZMatrixRMaj> channels = new ArrayList<>();
        List<Sender> senderOfStream = new ArrayList<>();
        int judged = 0;
        for (UplinkMember member : group) {
            Sender sender = Objects.requireNonNull(senders.get(member.ue()));
            channels.add(effectiveChannel(sender, sample, member.streams()));
            senderOfStream.addAll(Collections.nCopies(member.streams(), sender));
            judged = Math.max(judged, 1 + (JUDGED_SYMBOLS - 1) / (sender.samples * member.streams()));
        }
        Burst burst = Burst.draw(
                Matrices.sideBySide(channels),
                UplinkMember.modulations(group),
                settings.symbols(),
                settings.noise(),
                stream -> key.draws("uplink-symbols", (long) stream * grid.samples() + sample, subframe));
        ZMatrixRMaj received = burst.received(key.draws("uplink-noise", sample, subframe));
        Optional<ZMatrixRMaj> pilots = pilots(burst.channel(), subframe, sample);
        UplinkReceiver.Estimate estimate = receiver.detect(group, received, pilots);
        for (int stream = 0; stream < senderOfStream.size(); stream++) {
            burst.score(stream, estimate, senderOfStream.get(stream).tally);
        }
        if (settings.cancellation() && senderOfStream.size() > 1) {
            // Symbols of their own, so that no block's fate depends on how many are counted.
            Draws draws = key.draws("uplink-judged", sample, subframe);
            burst = Burst.draw(burst.channel(), burst.modulations(), judged, settings.noise(), stream -> draws);
            estimate = receiver.detect(group, burst.received(draws), pilots);
        }
        for (int stream = 0; stream < senderOfStream.size(); stream++) {
            burst.demap(stream, estimate, senderOfStream.get(stream).soft);
        }
    }

    /** F = amplitude B H^T U W, where B and U are the calibration errors, and W is the sender's next precoder. */
    private ZMatrixRMaj effectiveChannel(Sender sender, int sample, int streams) {
        ZMatrixRMaj w = new ZMatrixRMaj(sender.link.ue.antennas(), streams);
        Arrays.setAll(w.data, i -> sender.precoders.next() * sender.amplitude);
        ZMatrixRMaj h = EffectiveChannel.reciprocal(sender.link.downlink, sample);
        return Matrices.times(bsCalibration, Matrices.times(h, Matrices.times(sender.link.calibration, w)));
    }

    /** With one orthogonal pilot symbol for each of S streams, each entry's error has the variance N0 / S. */
    private Optional<ZMatrixRMaj> pilots(ZMatrixRMaj channel, int subframe, int sample) {
        return switch (settings.receiver()) {
            case CODEWORD, LITERAL -> Optional.empty();
            case EXACT -> Optional.of(channel);
            case PILOTS -> {
                ZMatrixRMaj error =
                        key.draws("uplink-pilots", sample, subframe).gaussianMatrix(channel.numRows, channel.numCols);
                yield Optional.of(
                        Matrices.minus(channel, Matrices.scaled(error, Math.sqrt(settings.noise() / channel.numCols))));
            }
        };
    }

    /** A diagonal of gains 1 + e, fixed for the drop. */
    private ZMatrixRMaj calibration(int antennas, Draws draws) {
        ZMatrixRMaj errors = Matrices.scaled(draws.gaussianMatrix(antennas, 1), Math.sqrt(settings.calibrationError()));
        ZMatrixRMaj gains = new ZMatrixRMaj(antennas, antennas);
        for (int i = 0; i < antennas; i++) {
            gains.set(i, i, 1 + errors.getReal(i, 0), errors.getImag(i, 0));
        }
        return gains;
    }
}
