package csiloop.lab.rrc;

import csiloop.codebook.Codebook;
import csiloop.codebook.Codebooks;
import csiloop.lab.payload.Mask;
import csiloop.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * What an LTE UE's transmission mode and subset restriction mean for its reports (TS 36.213, 7.2).
 *
 * @param layers the most that the UE can receive, which decides the RI's width; several values if that is not known
 */
record LteAntennas(
        int transmissionMode,
        boolean withPmi,
        boolean withRi,
        int ports,
        boolean portsTold,
        List<Integer> layers,
        Optional<Node.BitString> allowed) {
    /** With eight ports, the first bit of each rank's i1, and of all the i2. */
    private static final List<Integer> FIRST_I1_BIT = List.of(0, 16, 32, 36, 40, 44, 48, 52);

    private static final int FIRST_I2_BIT = 53;

    static LteAntennas of(Node scope, Node frame, CellFacts facts) {
        int mode = 1
                + scope.get("transmissionMode", "transmissionMode-r10")
                        .oneOf("tm1", "tm2", "tm3", "tm4", "tm5", "tm6", "tm7", "tm8-v920", "tm9-v1020");
        // It follows the restriction, which may be absent, and so shows that nothing was cut off.
        Node unused = scope.get("ue-TransmitAntennaSelection");
        boolean withPmi = (mode >= 4 && mode <= 6)
                || (mode >= 8
                        && scope.find("pmi-RI-Report-r9", "pmi-RI-Report-r10").isPresent());
        boolean withRi = mode == 3 || mode == 4 || (mode >= 8 && withPmi);
        Optional<Node> restriction = scope.below().stream()
                .filter(node -> node.name.matches("n[24]TxAntenna-tm.*|codebookSubsetRestriction-r10"))
                .filter(node -> withPmi || withRi)
                .findFirst();
        Optional<Node.BitString> allowed = restriction.map(Node::bits);
        Optional<Integer> told = allowed.map(bits -> IntStream.of(2, 4, 8)
                        .filter(ports -> maskBits(mode, ports) == bits.length())
                        .findFirst()
                        .orElseThrow(() -> restriction
                                .orElseThrow()
                                .refuse("has a length that transmission mode " + mode + " does not have")))
                .or(() -> (mode == 9
                                ? scope.find("antennaPortsCount-r10")
                                : LteConfig.ofCell(frame, "antennaPortsCount"))
                        .map(node -> node.number("an", 1, 8)));
        OptionalInt known = CellFacts.either(told, facts.ports(), "--ports");
        if ((withPmi || withRi) && !List.of(2, 4, mode == 9 ? 8 : 4).contains(known.orElse(0))) {
            throw scope.refuse(
                    "does not give 2 or 4 ports, or 8 in transmission mode 9, which its reports depend on; give --ports");
        }
        int ports = known.orElse(mode == 1 ? 1 : 2);
        int most = !withRi ? 1 : mode == 8 ? 2 : ports;
        OptionalInt given = CellFacts.either(
                scope.find("maxLayersMIMO-r10").map(node -> 2 << node.oneOf("twoLayers", "fourLayers", "eightLayers")),
                facts.layers(),
                "--layers");
        LteAntennas antennas = new LteAntennas(mode, withPmi, withRi, ports, told.isPresent(), List.of(), allowed);
        List<Integer> layers = (given.isPresent() ? given.stream() : IntStream.of(2, 4, 8))
                .map(each -> Math.min(each, most))
                .distinct()
                .filter(each -> !antennas.ranks(each).isEmpty())
                .boxed()
                .toList();
        if (layers.isEmpty()) {
            throw restriction.orElse(scope).refuse("allows no rank that the UE can receive");
        }
        return new LteAntennas(mode, withPmi, withRi, ports, told.isPresent(), layers, allowed);
    }

    /** Table 7.2-1b. */
    private static int maskBits(int mode, int ports) {
        if (ports == 8) {
            return mode == 9 ? 109 : 0;
        }
        return switch (mode) {
            case 3 -> ports;
            case 5, 6 -> ports * ports;
            case 8 -> ports == 2 ? 6 : 32;
            default -> ports == 2 ? 6 : 64;
        };
    }

    Mask mask() {
        Codebook codebook = (Codebook) Codebooks.named("lte-" + ports + "tx", OptionalInt.empty(), Settings.empty());
        return allowed.map(bits -> new Mask(codebook, (rank, index) -> {
                    if (ports < 8) {
                        return bits.get(ports * ports * (rank - 1) + index);
                    }
                    int i2Values =
                            codebook.size(rank) / codebook.fields(rank).get(0).values();
                    return bits.get(FIRST_I1_BIT.get(rank - 1) + index / i2Values)
                            && (rank > 4 || bits.get(FIRST_I2_BIT + 16 * (rank - 1) + index % i2Values));
                }))
                .orElse(Mask.all(codebook));
    }

    /** In transmission mode 3, the restriction has one bit for each rank. */
    List<Integer> ranks(int mostLayers) {
        List<Integer> all = IntStream.rangeClosed(1, mostLayers).boxed().toList();
        return withPmi
                ? mask().ranksLeft(all)
                : all.stream()
                        .filter(rank -> allowed.map(bits -> bits.get(rank - 1)).orElse(true))
                        .toList();
    }
}
