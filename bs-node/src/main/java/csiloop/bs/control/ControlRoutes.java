package csiloop.bs.control;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import csiloop.bs.results.Origin;
import csiloop.codebook.Codebooks;
import csiloop.node.Json;
import csiloop.node.MetricsServer;
import csiloop.settings.InputException;
import csiloop.settings.RunFailure;
import csiloop.wire.Secret;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The routes that read and change a run. A web page must not be able to use them through its visitor's browser. */
public record ControlRoutes(LiveControl control, Origin origin, Optional<Secret> token) {
    private static final int MAX_BODY_BYTES = 4096;
    private static final Pattern UNNAMED_HOST = Pattern.compile("(?i)(localhost|[0-9.]+|\\[[0-9a-f:.]+])(:\\d+)?");

    private record Reply(int status, JsonNode body) {
        static Reply refusal(int status, @Nullable String why) {
            return new Reply(status, JsonNodeFactory.instance.objectNode().put("error", why));
        }
    }

    public void addTo(MetricsServer server) {
        JsonNode codebooks = new ObjectMapper()
                .valueToTree(Codebooks.namesFor(
                        control.plan().scenario().deployment().bsAntennas().ports()));
        server.route(
                "/state",
                exchange -> answer(exchange, "GET", body -> control.state().set("codebooks", codebooks)));
        server.route(
                "/control",
                exchange -> answer(
                        exchange,
                        "POST",
                        body -> JsonNodeFactory.instance.objectNode().put("subframe", control.change(body))));
        server.route("/scenario", exchange -> answer(exchange, "GET", body -> origin.addTo(control.scenario())));
        server.route("/check", exchange -> answer(exchange, "POST", this::verdict));
    }

    private JsonNode verdict(JsonNode request) {
        ObjectNode verdict = JsonNodeFactory.instance.objectNode();
        try {
            control.check(request);
            return verdict.put("possible", true);
        } catch (InputException e) {
            return verdict.put("possible", false).put("reason", e.getMessage());
        }
    }

    private void answer(HttpExchange exchange, String method, UnaryOperator<JsonNode> work) throws IOException {
        Reply reply = reply(exchange, method, work);
        MetricsServer.reply(exchange, reply.status, "application/json", Json.pretty(reply.body));
    }

    private Reply reply(HttpExchange exchange, String method, UnaryOperator<JsonNode> work) throws IOException {
        UnaryOperator<String> header =
                name -> Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst(name), "");
        String host = header.apply("Host");
        String origin = header.apply("Origin");
        // With DNS rebinding, a foreign host name passes for the page's own origin. A token prevents that too.
        if ((!origin.isEmpty() && !origin.equalsIgnoreCase("http://" + host))
                || (token.isEmpty() && !UNNAMED_HOST.matcher(host).matches())) {
            return Reply.refusal(
                    403, "requests from other origins are refused; without a token, use the IP address or localhost");
        }
        if (token.isPresent()
                && !token.get().isKey(header.apply("Authorization").replaceFirst("(?i)^Bearer +", ""))) {
            exchange.getResponseHeaders().set("WWW-Authenticate", "Bearer");
            return Reply.refusal(401, "send the token as 'Authorization: Bearer TOKEN'");
        }
        if (!exchange.getRequestMethod().equals(method)) {
            exchange.getResponseHeaders().set("Allow", method);
            return Reply.refusal(405, "use " + method);
        }
        byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
        if (body.length > MAX_BODY_BYTES) {
            return Reply.refusal(413, "a request may have " + MAX_BODY_BYTES + " bytes");
        }
        try {
            return new Reply(200, work.apply(new ObjectMapper().readTree(body)));
        } catch (IOException e) {
            return Reply.refusal(400, "the body is no JSON; send an object such as {\"delay\": \"20ms\"}");
        } catch (InputException e) {
            return Reply.refusal(400, e.getMessage());
        } catch (LiveControl.Unavailable e) {
            return Reply.refusal(503, e.getMessage());
        } catch (RuntimeException e) {
            return Reply.refusal(500, RunFailure.describe(e));
        }
    }
}
