package csiloop.bs.cell;

import java.util.List;

/** How a cell chooses the UEs that share a subband, and their precoders. */
sealed interface Pairing permits CodewordPairing, LayerPairing {
    record Member(ServedUe ue, int layers) {}

    /** The UEs that share a subband. It holds until the thread next asks for a group. */
    interface Group {
        List<ServedUe> ues();

        /** The sum of the bits that they are promised, each relative to its UE's mean. */
        double worth();

        /** By place in {@link #ues}. */
        Assignment assignment(int user);
    }

    /** Those of a new block for this UE in a group. It is 0 if the UE cannot be in one. */
    int layers(ServedUe ue);

    /** Whether the UE's report gives it any hope there. */
    boolean suits(ServedUe ue, int subband);

    /** Whether these retransmissions, which were first sent in different slots, can share a subband. */
    boolean allowsRepeats(List<Member> together);

    /** Starts from the retransmissions, which must stay, and adds the best candidate for as long as the worth grows. */
    Group group(List<Member> staying, List<ServedUe> candidates, int subband);

    default boolean canBeInGroup(List<Member> members) {
        boolean can = true;
        for (int i = 0; i < members.size(); i++) {
            can &= members.get(i).layers <= layers(members.get(i).ue);
        }
        return can;
    }
}
