package csiloop.link;

import java.util.List;
import java.util.stream.IntStream;

/** The layers that one codeword fills (TS 36.211, table 6.3.3.2-1). */
public record CodewordLayers(int first, int count) {
    /** By rank, for the usual ones. Each report and each outcome asks for them. */
    private static final List<List<CodewordLayers>> TOGETHER = IntStream.rangeClosed(0, 8)
            .mapToObj(rank -> List.of(new CodewordLayers(0, rank)))
            .toList();

    /** One codeword at rank 1. Else two, of which the second has the odd layer. */
    public static List<CodewordLayers> ofRank(int rank) {
        return rank == 1
                ? together(rank)
                : List.of(new CodewordLayers(0, rank / 2), new CodewordLayers(rank / 2, rank - rank / 2));
    }

    /** One codeword up to rank 4, and else the same two (TS 38.211, table 7.3.1.3-1). */
    public static List<CodewordLayers> ofNrRank(int rank) {
        return rank <= 4 ? together(rank) : ofRank(rank);
    }

    /** One codeword on all layers. */
    public static List<CodewordLayers> together(int rank) {
        return rank < TOGETHER.size() ? TOGETHER.get(rank) : List.of(new CodewordLayers(0, rank));
    }
}
