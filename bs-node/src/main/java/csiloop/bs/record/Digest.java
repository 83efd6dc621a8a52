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
        put('S', drop, subframe);
    }

    public void report(int ue, int measuredSubframe, PackedReport report) {
        put('R', ue, measuredSubframe, report.bits().length(), report.unquantised().length);
        for (byte octet : report.bits().toBytes()) {
            putInt(octet);
        }
        for (float value : report.unquantised()) {
            putInt(Float.floatToIntBits(value));
        }
    }

    public void allocation(Allocation allocation) {
        put('A', allocation.getUe(), allocation.getRank(), allocation.getSpansCount(), allocation.getBlocksCount());
        for (PrecodedSpan span : allocation.getSpansList()) {
            put(span.getFirstSample(), span.getSamples());
            for (int i = 0; i < span.getPrecoderCount(); i++) {
                putInt(Float.floatToIntBits(span.getPrecoder(i)));
            }
        }
        for (TransportBlock block : allocation.getBlocksList()) {
            put(block.getFirstLayer(), block.getLayers(), block.getMcs(), block.getBits(), block.getRetransmission());
            if (block.getPaddingBits() > 0) {
                put('P', block.getPaddingBits());
            }
            if (block.hasLteMcs()) {
                put('M', block.getLteMcs());
            } else if (block.hasNrMcs()) {
                put('N', block.getNrMcs(), block.getSymbols(), allocation.getHarqProcess());
            }
        }
    }

    public void outcome(Outcome outcome) {
        put('O', outcome.getUe(), outcome.getBlock(), outcome.getDecoded() ? 1 : 0);
    }

    public void grant(UplinkGrant grant) {
        put('G', grant.getUe(), grant.getMcs(), grant.getBits(), grant.getSubbandsCount());
        grant.getSubbandsList().forEach(this::putInt);
    }

    /** The wrong bits among one UE's uplink symbols of a subframe, which stand in for all that the cell decided. */
    public void bitErrors(int ue, long errors) {
        put('E', ue, (int) errors);
    }

    private void put(int... values) {
        for (int value : values) {
            putInt(value);
        }
    }

    private void putInt(int value) {
        if (!pending.hasRemaining()) {
            flush();
        }
        pending.putInt(value);
    }

    private void flush() {
        sha.update(pending.flip());
        pending.clear();
    }
}
