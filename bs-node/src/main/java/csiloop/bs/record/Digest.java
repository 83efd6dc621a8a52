package csiloop.bs.record;

import csiloop.node.Inputs;
import csiloop.report.PackedReport;
import csiloop.v1.Allocation;
import csiloop.v1.Outcome;
import csiloop.v1.PrecodedSpan;
import csiloop.v1.TransportBlock;
import csiloop.v1.UplinkGrant;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Collection;
import java.util.HexFormat;

/**
 * A SHA-256 over all that one cell received and sent. It hashes values, not Protobuf's bytes, which are not canonical.
 * The caller keeps the order: by drop, by subframe, then by UE.
 */
public final class Digest {
    private final MessageDigest sha = Inputs.newSha256();
    private final ByteBuffer pending = ByteBuffer.allocate(4096);

    /** The run's digest: the hash of its cells' hashes, in cell order. */
    static String ofRun(Collection<String> cells) {
        MessageDigest run = Inputs.newSha256();
        cells.forEach(cell -> run.update(HexFormat.of().parseHex(cell)));
        return HexFormat.of().formatHex(run.digest());
    }

    /** The cell's hash. Call it once, at the end. */
    public String finish() {
        flush();
        return HexFormat.of().formatHex(sha.digest());
    }

    public void subframe(int drop, int subframe) {
        put('S').put(drop).put(subframe);
    }

    public void report(int ue, int measuredSubframe, PackedReport report) {
        put('R').put(ue).put(measuredSubframe).put(report.bits().length()).put(report.unquantised().length);
        for (byte octet : report.bits().toBytes()) {
            put(octet);
        }
        for (float value : report.unquantised()) {
            put(Float.floatToIntBits(value));
        }
    }

    public void allocation(Allocation allocation) {
        put('A').put(allocation.getUe())
                .put(allocation.getRank())
                .put(allocation.getSpansCount())
                .put(allocation.getBlocksCount());
        for (int number = 0; number < allocation.getSpansCount(); number++) {
            PrecodedSpan span = allocation.getSpans(number);
            put(span.getFirstSample()).put(span.getSamples());
            for (int i = 0; i < span.getPrecoderCount(); i++) {
                put(Float.floatToIntBits(span.getPrecoder(i)));
            }
        }
        for (TransportBlock block : allocation.getBlocksList()) {
            put(block.getFirstLayer())
                    .put(block.getLayers())
                    .put(block.getMcs())
                    .put(block.getBits())
                    .put(block.getRetransmission());
            if (block.getPaddingBits() > 0) {
                put('P').put(block.getPaddingBits());
            }
            if (block.hasLteMcs()) {
                put('M').put(block.getLteMcs());
            } else if (block.hasNrMcs()) {
                put('N').put(block.getNrMcs()).put(block.getSymbols()).put(allocation.getHarqProcess());
            }
        }
    }

    public void outcome(Outcome outcome) {
        put('O').put(outcome.getUe()).put(outcome.getBlock()).put(outcome.getDecoded() ? 1 : 0);
    }

    public void grant(UplinkGrant grant) {
        put('G').put(grant.getUe()).put(grant.getMcs()).put(grant.getBits()).put(grant.getSubbandsCount());
        grant.getSubbandsList().forEach(this::put);
    }

    /** The wrong bits among one UE's uplink symbols of a subframe, which stand in for all that the cell decided. */
    public void bitErrors(int ue, long errors) {
        put('E').put(ue).put((int) errors);
    }

    private Digest put(int value) {
        if (!pending.hasRemaining()) {
            flush();
        }
        pending.putInt(value);
        return this;
    }

    private void flush() {
        sha.update(pending.flip());
        pending.clear();
    }
}
