package csiloop.coding;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * NR's code for uplink control information (TS 38.212, 6.3.1.2 to 6.3.1.5): repetition, the simplex code or the (32, A) code
 * up to 11 bits, and above that a CRC and the polar code, in one block or two.
 */
public record UciCode(int payloadBits, int codedBits) {
    public static final int MAX_PAYLOAD_BITS = 1706;

    private static final int MAX_SHORT_BITS = 11;
    private static final int MAX_BITS_WITH_CRC6 = 19;

    /** D^6 + D^5 + 1, and D^11 + D^10 + D^9 + D^5 + 1. */
    private static final int CRC6 = 0x21;

    private static final int CRC11 = 0x621;

    public UciCode {
        if (payloadBits < 1 || payloadBits > MAX_PAYLOAD_BITS) {
            throw new IllegalArgumentException(
                    "NR codes from 1 to " + MAX_PAYLOAD_BITS + " bits in one part, not " + payloadBits);
        }
    }

    /**
     * On the fewest QPSK symbols that keep payload and CRC within a code rate, as on the PUCCH (6.3.1.4.1). It never has less
     * than one whole word of a short code, or more than the polar code takes.
     */
    public static UciCode atRate(int payloadBits, double rate) {
        int checked = payloadBits + crcBits(payloadBits);
        int least = payloadBits <= 2 ? 6 : payloadBits <= MAX_SHORT_BITS ? 32 : checked + PolarCode.parityBits(checked);
        int coded = 2 * (int) Math.ceil(Math.max(least, checked / rate) / 2 - 1e-9);
        return new UciCode(
                payloadBits, Math.min(coded, new UciCode(payloadBits, coded).blocks() * PolarCode.MAX_CODED_BITS));
    }

    public Bits encode(Bits payload) {
        if (payloadBits <= MAX_SHORT_BITS) {
            return ShortCode.shortestFor(payloadBits).encode(payload, codedBits);
        }
        PolarCode code = polar();
        Bits padded = Bits.of(payloadBits % blocks(), i -> false).then(payload);
        Bits coded = Bits.of(0, i -> false);
        for (int first = 0; first < padded.length(); first += blockPayloadBits()) {
            coded = coded.then(code.encode(withCrc(padded.slice(first, first + blockPayloadBits()))));
        }
        return coded.then(Bits.of(codedBits - coded.length(), i -> false));
    }

    /**
     * The coded bits as the standard writes them for a modulation (5.3.3.1 and 5.3.3.2). With one or two bits of payload, the
     * scrambler sends x as 1, and y as a copy of the bit before it.
     */
    public String withPlaceholders(Bits payload, int bitsPerSymbol) {
        if (payloadBits > 2 || bitsPerSymbol == 1) {
            return encode(payload).toString();
        }
        String word = ShortCode.shortestFor(payloadBits)
                .encode(payload, codedBits + 1)
                .toString();
        return IntStream.range(0, codedBits)
                .mapToObj(i -> {
                    int place = i % bitsPerSymbol;
                    int at = 2 * (i / bitsPerSymbol) + place;
                    return place >= 2 ? "x" : place == payloadBits ? "y" : word.substring(at, at + 1);
                })
                .collect(Collectors.joining());
    }

    /** Nothing if no path of the list passes the CRC. A positive log-likelihood ratio favours 0. */
    public Optional<Bits> decode(float[] llr) {
        if (payloadBits <= MAX_SHORT_BITS) {
            return Optional.of(ShortCode.shortestFor(payloadBits).decode(llr, payloadBits));
        }
        PolarCode code = polar();
        int each = codedBits / blocks();
        Bits padded = Bits.of(0, i -> false);
        for (int block = 0; block < blocks(); block++) {
            Optional<Bits> passed = code.decode(Arrays.copyOfRange(llr, block * each, (block + 1) * each)).stream()
                    .filter(path -> withCrc(path.slice(0, blockPayloadBits())).equals(path))
                    .findFirst();
            if (passed.isEmpty()) {
                return Optional.empty();
            }
            padded = padded.then(passed.get().slice(0, blockPayloadBits()));
        }
        return Optional.of(padded.slice(padded.length() - payloadBits, padded.length()));
    }

    private PolarCode polar() {
        return new PolarCode(blockPayloadBits() + crcBits(payloadBits), codedBits / blocks());
    }

    private int blocks() {
        return (payloadBits >= 360 && codedBits >= 1088) || payloadBits >= 1013 ? 2 : 1;
    }

    private int blockPayloadBits() {
        return (payloadBits + blocks() - 1) / blocks();
    }

    private static int crcBits(int payloadBits) {
        return payloadBits <= MAX_SHORT_BITS ? 0 : payloadBits <= MAX_BITS_WITH_CRC6 ? 6 : 11;
    }

    /** Appends the longer of the two CRCs. */
    public static Bits withCrc11(Bits block) {
        return block.then(Crc.of(CRC11, 11, block));
    }

    /** The fewest coded bits that can carry a payload. */
    public static int leastCodedBits(int payloadBits) {
        int checked = payloadBits + crcBits(payloadBits);
        return payloadBits <= MAX_SHORT_BITS
                ? payloadBits
                : checked + PolarCode.parityBits(checked) + (payloadBits >= 1013 ? 13 : 0);
    }

    private Bits withCrc(Bits block) {
        return block.then(Crc.of(payloadBits <= MAX_BITS_WITH_CRC6 ? CRC6 : CRC11, crcBits(payloadBits), block));
    }
}
