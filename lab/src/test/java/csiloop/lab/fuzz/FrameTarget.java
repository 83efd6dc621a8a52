package csiloop.lab.fuzz;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import csiloop.settings.InputException;
import csiloop.v1.Envelope;
import csiloop.wire.FramePipeline;
import csiloop.wire.Frames;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.TooLongFrameException;
import java.util.ArrayList;
import java.util.List;

/** A TCP stream into envelopes. However the stream is cut into reads, the envelopes must be the same. */
final class FrameTarget implements Target {
    @Override
    public List<byte[]> seeds() {
        List<Envelope.Builder> session = new ArrayList<>();
        for (int i = 0; i < 6; i++) {
            session.add(Envelope.newBuilder());
        }
        session.get(0).getHelloBuilder().setProtocolVersion(1).addUes(3).addCodebooks("uca");
        session.get(1).setConfiguration(ConfigurationTarget.small("lte-2tx", false));
        session.get(2)
                .getDownlinkBuilder()
                .addAllocationsBuilder()
                .addSpansBuilder()
                .addPrecoder(1);
        session.get(3).getUplinkBuilder().addReportsBuilder().setBitCount(8).setBits(ByteString.copyFromUtf8("a"));
        session.get(4).getTestControlBuilder().getSetupBuilder().setPorts(4);
        session.get(5).getGoodbyeBuilder().setDetail("done").setCpuS(1);
        List<byte[]> seeds = new ArrayList<>();
        session.forEach(envelope -> seeds.add(Frames.of(envelope.build())));
        seeds.add(ByteString.copyFrom(seeds.stream().map(ByteString::copyFrom).toList())
                .toByteArray());
        return seeds;
    }

    @Override
    public void parse(byte[] input) {
        List<Envelope> atOnce = new ArrayList<>();
        List<Envelope> inPieces = new ArrayList<>();
        boolean whole = read(input, Math.max(1, input.length), atOnce);
        if (whole != read(input, 1 + input.length % 7, inPieces) || (whole && !atOnce.equals(inPieces))) {
            throw new AssertionError("the envelopes depend on how the stream was cut");
        }
        if (!whole) {
            throw new InputException("a frame is too long, or no envelope");
        }
    }

    private static boolean read(byte[] input, int pieceBytes, List<Envelope> envelopes) {
        try {
            FramePipeline.read(input, pieceBytes, envelopes);
            return true;
        } catch (DecoderException e) {
            // Netty wraps whatever a decoder throws, but only these two are refusals.
            if (e instanceof TooLongFrameException || e.getCause() instanceof InvalidProtocolBufferException) {
                return false;
            }
            throw e;
        }
    }
}
