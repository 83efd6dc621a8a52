package csiloop.lab.conform.rig;

import csiloop.coding.Bits;
import csiloop.coding.TailBitingCode;
import csiloop.report.PackedReport;

/** Spoils the CRC of a coded report and nothing else. */
public final class WrongCrc {
    private WrongCrc() {}

    /**
     * The code is linear, so adding the codeword of an all-zero payload with an all-one CRC inverts the CRC within.
     *
     * @param firstBit where the tail-biting code starts, after the coded RI
     */
    public static PackedReport of(PackedReport coded, int firstBit, int payloadBits) {
        Bits bits = coded.bits();
        Bits block = Bits.of(payloadBits + TailBitingCode.CRC_BITS, bit -> bit >= payloadBits);
        Bits change = TailBitingCode.rateMatch(TailBitingCode.streams(block), bits.length() - firstBit);
        return new PackedReport(
                Bits.of(bits.length(), bit -> bits.get(bit) != (bit >= firstBit && change.get(bit - firstBit))),
                coded.unquantised());
    }
}
