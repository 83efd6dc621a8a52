package csiloop.bs.cell;

import java.util.List;
import java.util.function.IntFunction;

/** How a cell chooses the UEs that share a subband, and their precoders. */
sealed interface Pairing permits CodewordPairing, LayerPairing {
    record Member(ServedUe ue, int layers) {}

    /**
     * The UEs that share a subband.
     *
     * @param worth the sum of the bits that they are promised, each relative to its UE's mean
     * @param assignments by place in {@code ues}
     */
    record Group(List<ServedUe> ues, double worth, IntFunction<Assignment> assignments) {}

    /** Those of a new block for this UE in a group. It is 0 if the UE cannot be in one. */
    int layers(ServedUe ue);

    /** Whether the UE's report gives it any hope there. */
    boolean suits(ServedUe ue, int subband);

    /** Whether these retransmissions, which were first sent in different slots, can share a subband. */
    boolean allowsRepeats(List<Member> together);

    /** Starts from the retransmissions, which must stay, and adds the best candidate for as long as the worth grows. */
    Group group(List<Member> staying, List<ServedUe> candidates, int subband);

    default boolean canBeInGroup(Member member) {
        return member.layers <= layers(member.ue);
    }
}
