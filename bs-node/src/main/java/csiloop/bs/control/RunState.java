package csiloop.bs.control;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.air.BitChannel;
import csiloop.air.Impairments;
import csiloop.air.LossModel;
import csiloop.air.Stepwise;
import csiloop.bs.loop.RunLoop;
import csiloop.bs.record.Recorder;
import csiloop.report.scheme.SchemePlan;
import csiloop.scenario.Scenario;
import csiloop.scenario.UeFeedback;
import csiloop.wire.SessionEnd;
import java.math.BigDecimal;
import java.util.Set;
import java.util.TreeMap;

/** A run as it is now, for {@code GET /state}. */
final class RunState {
    private RunState() {}

    static ObjectNode of(Scenario scenario, RunLoop loop) {
        int subframe = loop.nextSubframe();
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("state", loop.begun() && !loop.sessions.all().isEmpty() ? "running" : "waiting")
                .put("clock", scenario.pacing().isPresent() ? "realtime" : "lockstep")
                .put("drop", loop.drop())
                .put("warmup_subframes", scenario.warmupSubframes())
                .put("subframe", subframe)
                .put("step_s", scenario.numerology().stepS())
                .put("subframes_per_drop", scenario.subframesPerDrop())
                .put("degraded", !loop.sessions.losses().isEmpty());
        Recorder recorder = loop.parts.recording().caughtUp();
        recorder.writeTotals(json.putObject("totals"));
        ArrayNode hosts = json.putArray("hosts");
        loop.sessions
                .all()
                .forEach(session -> hosts.addObject()
                        .put("ues", session.ids)
                        .put("address", session.peer.address())
                        .put("software", SessionEnd.printable(session.hello.getSoftware()))
                        .put("behind_subframes", session.behindSubframes()));
        Set<Integer> missing = Set.copyOf(loop.sessions.missing(session -> true));
        ArrayNode ues = json.putArray("ues");
        for (UeFeedback feedback : scenario.feedback()) {
            int ue = feedback.plan().ue();
            Impairments link = feedback.impairments().at(subframe);
            LossModel loss = link.loss();
            ObjectNode entry = ues.addObject()
                    .put("id", ue)
                    .put("cell", scenario.deployment().ues().get(ue).cell())
                    .put("delivered_bits", recorder.deliveredBits(ue))
                    .put("attached", !missing.contains(ue))
                    .put("codebook", codebook(feedback.plan(), subframe))
                    .put("delay_ms", millis(scenario, link.delaySubframes()))
                    .put("min_delay_ms", millis(scenario, minDelaySubframes(feedback.plan())))
                    .put("jitter_ms", millis(scenario, link.jitterSubframes()))
                    .put(
                            "loss",
                            link.outage()
                                    ? 1
                                    : loss.badShare() * loss.badLoss() + (1 - loss.badShare()) * loss.goodLoss());
            if (link.bits() instanceof BitChannel.Flips flips) {
                entry.put("bit_error_rate", flips.rate());
            }
            if (scenario.deployment().cells() == 1) {
                entry.put("snr_db", scenario.deployment().ues().get(ue).snrDb().at(subframe));
            }
        }
        return json;
    }

    /** A whole number has no decimal point, so that a client may read it as an integer. */
    private static BigDecimal millis(Scenario scenario, int subframes) {
        return new BigDecimal(scenario.numerology().millis(subframes));
    }

    /** The shortest delay that a live change may give this UE. */
    private static int minDelaySubframes(SchemePlan plan) {
        return plan.possible().stream()
                .mapToInt(scheme -> scheme.delay().minSubframes())
                .reduce(1, Math::max);
    }

    private static String codebook(SchemePlan plan, int subframe) {
        int position = new Stepwise<>(plan.initial(), new TreeMap<>(plan.scripted())).at(subframe);
        return plan.auto().isPresent() ? "auto" : plan.schemes().get(position).codebookName();
    }
}
