package csiloop.lab.gym;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import csiloop.wire.SessionEnd;

/** One line from the agent. */
sealed interface Request {
    ObjectReader JSON = new ObjectMapper().reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    /** Starts an episode. With {@code history}, the agent is first shown the blocks of the warm-up. */
    record Reset(long seed, boolean history) implements Request {}

    record Action(int mcs) implements Request {}

    /** It is answered with this message, and changes nothing. */
    record Bad(String why) implements Request {}

    /** The input has ended, or the process is told to. */
    record End() implements Request {}

    /** The actions are from 0 to {@code actions - 1}. */
    static Request parse(String line, int actions) {
        JsonNode json;
        try {
            json = JSON.readTree(line);
        } catch (JsonProcessingException e) {
            return new Bad("not valid JSON: " + e.getOriginalMessage());
        }
        if (json.has("action") && json.size() == 1) {
            JsonNode action = json.path("action");
            return action.isInt() && action.asInt() >= 0 && action.asInt() < actions
                    ? new Action(action.asInt())
                    : new Bad("the action must be a whole number from 0 to " + (actions - 1) + ", not " + action);
        }
        if (json.has("reset") && json.size() == (json.path("history").isBoolean() ? 2 : 1)) {
            JsonNode seed = json.path("reset");
            return seed.isIntegralNumber() && seed.canConvertToLong() && seed.asLong() >= 0
                    ? new Reset(seed.asLong(), json.path("history").asBoolean())
                    : new Bad("the seed must be a whole number from 0 to " + Long.MAX_VALUE + ", not " + seed);
        }
        return new Bad("expected {\"reset\": SEED}, {\"reset\": SEED, \"history\": true} or {\"action\": MCS}, not '"
                + SessionEnd.printable(line) + "'");
    }
}
