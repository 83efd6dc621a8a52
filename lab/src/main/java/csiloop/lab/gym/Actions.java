package csiloop.lab.gym;

import csiloop.coding.Qam;
import csiloop.link.BlockFormats;
import csiloop.link.BlockKind;
import csiloop.link.CqiTable;
import csiloop.link.LteMcs;
import csiloop.link.McsOption;
import csiloop.link.NrTables;
import csiloop.radio.Band;
import csiloop.radio.Carrier;
import csiloop.report.scheme.Scheme;
import csiloop.scenario.Scenario;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import csiloop.v1.TransportBlock;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The MCS table of a scenario, whose places are the agent's actions. */
final class Actions {
    private record Resources(int symbols, int samples, int layers) {}

    private final Carrier carrier;
    private final BlockFormats formats;
    private final String name;
    private final List<Qam> modulations;
    private final Map<Resources, List<McsOption>> known = new HashMap<>();

    Actions(Scenario scenario) {
        carrier = scenario.deployment().carrier();
        CqiTable table = scenario.deployment().cqiTable();
        List<BlockKind> kinds = scenario.schemes().stream()
                .map(scheme -> scheme.mode().blockKind())
                .distinct()
                .toList();
        if (kinds.size() > 1 && !carrier.numerology().isNr()) {
            throw new InputException(
                    "feedback.mode: LTE's modes have another MCS table than the rest, and an agent has one; use one kind for all UEs");
        }
        if (!carrier.numerology().isNr() && scenario.schemes().stream().anyMatch(Actions::outgrowsLte)) {
            throw new InputException(
                    "feedback.max_rank: without a PMI one block fills all layers, and LTE's MCS table ends at "
                            + LteMcs.MAX_LAYERS + "; allow no higher rank");
        }
        formats = BlockFormats.of(kinds.get(0), carrier, table);
        name = table.nr().map(nr -> "nr-" + nr.number()).orElse(Names.of(kinds.get(0)));
        int subframe = IntStream.iterate(0, each -> each + 1)
                .filter(each -> BlockFormats.fitIn(carrier.numerology(), each))
                .findFirst()
                .orElseThrow();
        int fewest =
                carrier.grid().subbands().stream().mapToInt(Band::samples).min().orElseThrow();
        modulations = options(subframe, carrier.grid().samples(), 1).stream()
                .map(McsOption::modulation)
                .toList();
        if (modulations.isEmpty() || options(subframe, fewest, 1).isEmpty()) {
            throw new InputException("carrier: LTE's MCS table needs blocks of 1 to " + LteMcs.MAX_PRBS
                    + " resource blocks; change the bandwidth or the subbands, or use another feedback.mode");
        }
    }

    /** LTE's modes without a PMI are those whose number ends in 0. */
    private static boolean outgrowsLte(Scheme scheme) {
        return scheme.mode().blockKind() == BlockKind.LTE
                && scheme.modeName().endsWith("-0")
                && Collections.max(scheme.context().ranks()) > LteMcs.MAX_LAYERS;
    }

    String name() {
        return name;
    }

    int count() {
        return modulations.size();
    }

    List<Qam> modulations() {
        return modulations;
    }

    /** By action. */
    List<McsOption> options(int subframe, int samples, int layers) {
        int symbols = carrier.numerology().isNr() ? NrTables.pdschSymbols(carrier.numerology(), subframe) : 0;
        return known.computeIfAbsent(
                new Resources(symbols, samples, layers), unused -> formats.options(subframe, samples, layers));
    }

    /** The action that a block stands for. */
    static int of(TransportBlock block) {
        return block.hasNrMcs() ? block.getNrMcs() : block.hasLteMcs() ? block.getLteMcs() : block.getMcs() - 1;
    }
}
