package csiloop.bs.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;

/**
 * What the user asked to run, which the resolved scenario no longer shows. It only labels a run, and decides nothing.
 *
 * @param scenario the file or the bundled name, as it was given
 * @param overrides each as KEY=VALUE
 */
public record Origin(String scenario, List<String> overrides) {
    /** Nothing if the JSON does not name a scenario. */
    public static Optional<Origin> in(JsonNode json) {
        return Optional.ofNullable(json.path("scenario").textValue())
                .map(name -> new Origin(
                        name,
                        json.path("set").valueStream().map(JsonNode::asText).toList()));
    }

    public ObjectNode addTo(ObjectNode json) {
        overrides.forEach(json.put("scenario", scenario).putArray("set")::add);
        return json;
    }

    public String words() {
        return scenario + (overrides.isEmpty() ? "" : " with " + String.join(", ", overrides));
    }
}
