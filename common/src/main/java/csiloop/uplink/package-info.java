/**
 * Uplink MU-MIMO with effective-channel codewords, after K. Olszewski. The BS receives y = sum of F s + n, where each UE's
 * effective channel F = H W is BS antennas x streams, and a codeword C stands for F.
 */
@NullMarked
package csiloop.uplink;

import org.jspecify.annotations.NullMarked;
