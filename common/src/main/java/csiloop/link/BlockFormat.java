package csiloop.link;

import java.util.Optional;
import java.util.OptionalInt;

/**
 * A modulation and code rate on some resource elements.
 *
 * @param mcs its index in LTE's or NR's table, if it is one of those
 * @param bits the transport block size
 * @param curve empty if the code rate is too high for the block ever to decode
 */
public record BlockFormat(OptionalInt mcs, int bits, Optional<ErrorCurve> curve) {
    public double blockErrorRate(EffectiveSinr sinrs) {
        return curve.isPresent() ? curve.get().blockErrorRate(sinrs) : 1;
    }
}
