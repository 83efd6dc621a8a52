package csiloop.lab.gym;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.bs.cell.McsPolicy;
import csiloop.bs.cell.SentAllocation;
import csiloop.scenario.Scenario;
import csiloop.settings.RunFailure;
import csiloop.v1.TransportBlock;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * One run, in which each new block of the measured span is a step. The warm-up is left to the outer loop: it earns no reward, so
 * an agent would gain by holding data back until it is over.
 */
final class Episode implements McsPolicy {
    /** The other end of the pipe. */
    interface Agent {
        void tell(ObjectNode message);

        /** Empty if it has left the episode. */
        OptionalInt action();
    }

    private final Scenario scenario;
    private final Observer observer;
    private final Request.Reset reset;
    private final Agent agent;
    private final Ledger ledger;
    private int steps;
    private boolean left;
    private @Nullable ObjectNode shown;

    /** What a first codeword has taken from the queue that the second is shown. */
    private long takenBits;

    private @Nullable NewBlock previous;

    Episode(Scenario scenario, Observer observer, Request.Reset reset, Agent agent) {
        this.scenario = scenario;
        this.observer = observer;
        this.reset = reset;
        this.agent = agent;
        ledger = new Ledger(scenario.warmupSubframes(), observer.keptAcks());
    }

    @Override
    public Decision decide(NewBlock block) {
        TransportBlock planned = block.planned();
        if (left) {
            return new Decision(planned, 0);
        }
        boolean second = previous != null && previous.ue() == block.ue() && previous.subframe() == block.subframe();
        Observer.View view = observer.view(
                block, ledger.takeRecent(block.ue()), Math.max(0, block.waitingBits() - (second ? takenBits : 0)));
        int usual = Actions.of(planned);
        int number = Ledger.OF_WARMUP;
        TransportBlock chosen = planned;
        if (block.subframe() >= scenario.warmupSubframes()) {
            show(view);
            number = steps++;
            OptionalInt action = agent.action();
            left = action.isEmpty();
            TransportBlock wanted = view.options().get(action.orElse(usual)).block();
            // The planned block also names the CQI level that it was picked for, which an action does not tell.
            if (Actions.of(wanted) != usual) {
                chosen = wanted.toBuilder()
                        .setFirstLayer(planned.getFirstLayer())
                        .setLayers(planned.getLayers())
                        .build();
            }
        } else if (reset.history()) {
            agent.tell(JsonNodeFactory.instance
                    .objectNode()
                    .put("warmup_action", usual)
                    .set("observation", observer.observe(view)));
        }
        int mcs = Actions.of(chosen);
        double marginDb = view.marginsDb().get(mcs);
        ledger.sent(block.ue(), planned.getFirstLayer(), new Ledger.Sent(number, block.subframe(), mcs, marginDb));
        previous = block;
        takenBits = chosen.getBits();
        return new Decision(chosen, view.marginsDb().get(usual) - marginDb);
    }

    @Override
    public void answered(SentAllocation allocation) {
        if (!left) {
            ledger.answered(allocation);
        }
    }

    /** Tells the agent how the run has ended, unless it has left. One that has failed ends the command. */
    void finish(JsonNode summary) {
        if (left) {
            return;
        }
        if (summary.has("reason")) {
            throw new RunFailure(
                    "the episode did not complete: " + summary.path("reason").asText());
        }
        ObjectNode message = JsonNodeFactory.instance.objectNode();
        if (shown == null) {
            message.put("empty", true)
                    .put(
                            "error",
                            "with seed " + reset.seed()
                                    + " no new block is sent after the warm-up, so there is nothing to choose; lengthen duration, or raise the traffic or the SNR");
        } else {
            ObjectNode repeatable = summary.deepCopy();
            repeatable.remove(List.of("wall_s", "processes"));
            message.set("observation", shown);
            reward(message, true).set("summary", repeatable);
        }
        agent.tell(message);
    }

    private void show(Observer.View view) {
        NewBlock block = view.block();
        shown = observer.observe(view);
        ObjectNode message = JsonNodeFactory.instance.objectNode().set("observation", shown);
        // A reset has no reward, so ACKs from before the first block wait for the first step.
        (steps == 0 ? message.putObject("info").put("seed", reset.seed()) : reward(message, false))
                .put("block", steps)
                .put("subframe", block.subframe())
                .put("cell", scenario.deployment().ues().get(block.ue()).cell())
                .put("outer_loop_action", Actions.of(block.planned()));
        agent.tell(message);
    }

    /** Puts in what the ACKs since the last step have delivered, and returns the message's {@code info}. */
    private ObjectNode reward(ObjectNode message, boolean last) {
        ArrayNode acks = ledger.takeAcks();
        long bits = 0;
        for (JsonNode ack : acks) {
            bits += ack.path("bits").asLong();
        }
        return message.put("reward", bits)
                .put("truncated", last)
                .putObject("info")
                .set("acks", acks);
    }
}
