package csiloop.external;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.settings.RunFailure;
import csiloop.wire.SessionEnd;

/** Numbers the requests on a pipe, and checks that each answer is JSON, and is meant for its request. */
final class Requests {
    private static final int QUOTED_CHARS = 80;

    /** Jackson's own digits are the same on every JDK. NaN is read only so that it can be refused by name. */
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private final Pipe pipe;
    private long count;

    Requests(Pipe pipe) {
        this.pipe = pipe;
    }

    byte[] payload(int bytes) {
        return pipe.read(bytes);
    }

    RunFailure failure(String what) {
        return pipe.failure(what);
    }

    JsonNode ask(ObjectNode request) {
        return ask(request, new byte[0]);
    }

    ObjectNode request(String type) {
        return JSON.createObjectNode().put("id", count++).put("type", type);
    }

    /** Without the id, one stray line would give every later UE the answer that was meant for another. */
    JsonNode ask(ObjectNode request, byte[] payload) {
        String line = "";
        JsonNode answer;
        try {
            line = pipe.ask(JSON.writeValueAsString(request), payload);
            answer = JSON.readTree(line);
        } catch (JsonProcessingException e) {
            throw pipe.failure("wrote '" + shortened(line) + "', which is not JSON; write logs to standard error");
        }
        if (answer.has("error")) {
            throw pipe.failure(
                    "gave up: " + SessionEnd.printable(answer.path("error").asText()));
        }
        JsonNode id = answer.path("id");
        if (!id.isIntegralNumber() || id.asLong() != request.path("id").asLong()) {
            throw badAnswer("id", id, request.path("id") + ", that of the request");
        }
        return answer;
    }

    RunFailure badAnswer(String what, JsonNode given, String expected) {
        return pipe.failure(
                "answered " + (given.isMissingNode() ? "without " + what : what + " " + shortened(given.toString()))
                        + "; expected " + expected);
    }

    private static String shortened(String text) {
        return SessionEnd.printable(text.length() > QUOTED_CHARS ? text.substring(0, QUOTED_CHARS) + "..." : text);
    }
}
