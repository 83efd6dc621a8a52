package csiloop.lab.gym;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.bs.RunPlan;
import csiloop.bs.cell.McsPolicy;
import csiloop.coding.Qam;
import csiloop.link.CodewordLayers;
import csiloop.link.CqiTable;
import csiloop.link.ErrorCurve;
import csiloop.link.McsOption;
import csiloop.radio.Carrier;
import csiloop.radio.Grid;
import csiloop.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToIntFunction;
import org.ejml.data.ZMatrixRMaj;

/** What the agent is shown of a new block. One list of fields gives both the space and the values. */
final class Observer {
    /** So many ACKs are shown at least. There are more if a UE can have more blocks under way, so that none is missed. */
    private static final int LEAST_ACKS = 16;

    /**
     * All that an observation is made of.
     *
     * @param options by action, as are {@code marginsDb}
     * @param waitingBits those that this block could take
     */
    record View(
            McsPolicy.NewBlock block,
            List<McsOption> options,
            List<Double> marginsDb,
            Ledger.Recent recent,
            long waitingBits) {
        int codeword() {
            return block.planned().getFirstLayer() == 0 ? 0 : 1;
        }
    }

    private final ObjectNode space = JsonNodeFactory.instance.objectNode();
    private final List<BiConsumer<View, ObjectNode>> fields = new ArrayList<>();
    private final Actions actions;
    private final Grid grid;
    private final int keptAcks;

    Observer(RunPlan plan, Actions actions) {
        this.actions = actions;
        Scenario scenario = plan.scenario();
        Carrier carrier = scenario.deployment().carrier();
        CqiTable table = scenario.deployment().cqiTable();
        grid = carrier.grid();
        int subbands = grid.subbands().size();
        int mostRank = scenario.schemes().stream()
                .flatMap(scheme -> scheme.context().ranks().stream())
                .reduce(1, Math::max);
        int codewords =
                carrier.numerology().isNr() ? CodewordLayers.ofNrRank(mostRank).size() : 2;
        keptAcks = Math.max(LEAST_ACKS, plan.cellSettings().harqProcesses() * codewords);
        // A subframe has fewer resource elements than its bandwidth times its length.
        double mostBits =
                Math.ceil(carrier.bandwidthHz() * carrier.numerology().stepS() * Qam.QAM256.bits() * mostRank);
        int longest = scenario.subframesPerDrop();
        double mostDb = ErrorCurve.MOST_MARGIN_DB;

        discrete("ue", plan.ueCount(), view -> view.block.ue());
        discrete("codeword", 2, View::codeword);
        numbers("layers", 1, 0, mostRank, (view, i) -> view.block.planned().getLayers());
        numbers("allocated", subbands, 0, 1, (view, i) -> view.block.subbands().contains(i) ? 1 : 0);
        numbers("shared", subbands, 0, 1, (view, i) -> view.block.shared().contains(i) ? 1 : 0);
        discrete("paired", 2, view -> view.block.countsLeakage() ? 1 : 0);
        numbers("leakage_db", 1, -mostDb, 0, (view, i) -> view.block.leakageDb());
        numbers("waiting_bits", 1, 0, mostBits, (view, i) -> (double) view.waitingBits);

        numbers("rank", 1, 0, mostRank, (view, i) -> view.block.csi().rank());
        numbers(
                "cqi",
                subbands,
                0,
                CqiTable.LEVELS,
                (view, i) -> view.block.csi().cqiOf(view.codeword())[i]);
        numbers(
                "cqi_age",
                1,
                0,
                longest,
                (view, i) -> view.block.subframe() - view.block.csi().cqiSubframe());
        numbers("precoder", 2 * scenario.deployment().bsAntennas().ports(), -1, 1, this::precoder);

        numbers(
                "bits",
                actions.count(),
                0,
                mostBits,
                (view, i) -> view.options.get(i).block().getBits());
        numbers("margin_db", actions.count(), -mostDb, mostDb, (view, i) -> view.marginsDb.get(i));
        numbers(
                "cqi_margin_db",
                CqiTable.LEVELS,
                -mostDb,
                mostDb,
                (view, i) -> table.leastCurve(i + 1).marginDb(view.block.predicted()));

        numbers("new_acks", 1, 0, keptAcks, (view, i) -> view.recent.unseen());
        ofAcks("ack", -1, 1, (view, ack) -> ack.decoded() ? 1 : -1);
        ofAcks("ack_mcs", 0, actions.count() - 1, (view, ack) -> ack.block().mcs());
        ofAcks("ack_margin_db", -mostDb, mostDb, (view, ack) -> ack.block().marginDb());
        ofAcks(
                "ack_age",
                0,
                longest,
                (view, ack) -> view.block.subframe() - ack.block().subframe());
    }

    int keptAcks() {
        return keptAcks;
    }

    /** For each field, {@code n} if it is one of so many values, or else {@code size}, {@code low} and {@code high}. */
    ObjectNode space() {
        return space;
    }

    View view(McsPolicy.NewBlock block, Ledger.Recent recent, long waitingBits) {
        int samples = grid.samplesIn(block.subbands());
        List<McsOption> options =
                actions.options(block.subframe(), samples, block.planned().getLayers());
        List<Double> marginsDb = options.stream()
                .map(option -> option.curve()
                        .map(curve -> curve.marginDb(block.predicted()))
                        .orElse(-ErrorCurve.MOST_MARGIN_DB))
                .toList();
        return new View(block, options, marginsDb, recent, waitingBits);
    }

    ObjectNode observe(View view) {
        ObjectNode observation = JsonNodeFactory.instance.objectNode();
        fields.forEach(field -> field.accept(view, observation));
        return observation;
    }

    /** The reported column of the block's first layer on its first subband, as pairs of a real and an imaginary part. */
    private double precoder(View view, int i) {
        ZMatrixRMaj w = view.block
                .csi()
                .precoders()
                .get(grid.subbands().get(view.block.subbands().get(0)).first());
        int layer = view.block.planned().getFirstLayer();
        return i % 2 == 0 ? w.getReal(i / 2, layer) : w.getImag(i / 2, layer);
    }

    private void discrete(String name, int values, ToIntFunction<View> value) {
        space.putObject(name).put("n", values);
        fields.add((view, observation) -> observation.put(name, value.applyAsInt(view)));
    }

    private void ofAcks(String name, double low, double high, ToDoubleBiFunction<View, Ledger.Ack> value) {
        numbers(
                name,
                keptAcks,
                low,
                high,
                (view, i) -> i < view.recent.acks().size()
                        ? value.applyAsDouble(view, view.recent.acks().get(i))
                        : 0);
    }

    private void numbers(String name, int size, double low, double high, ToDoubleBiFunction<View, Integer> value) {
        space.putObject(name).put("size", size).put("low", roundedUp(low)).put("high", roundedUp(high));
        fields.add((view, observation) -> {
            ArrayNode array = observation.putArray(name);
            for (int i = 0; i < size; i++) {
                float number = roundedUp(Math.max(low, Math.min(high, value.applyAsDouble(view, i))));
                // Whole numbers are quicker to write and to read.
                if (number == (int) number) {
                    array.add((int) number);
                } else {
                    array.add(number);
                }
            }
        });
    }

    /** So that an offset which just makes up for a margin still does so in float32. */
    private static float roundedUp(double value) {
        float near = (float) value;
        return near < value ? Math.nextUp(near) : near;
    }
}
