package csiloop.lab.html;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What a sweep or an explanation ran, from its manifest and from the scenarios of its runs. */
record CampaignPlan(Path folder, JsonNode manifest) {
    static String joined(JsonNode list, String separator) {
        return list.valueStream().map(JsonNode::asText).collect(Collectors.joining(separator));
    }

    /** The end of a heading: each {@code --set}, if there was one. */
    String overrides() {
        return manifest.path("set").isEmpty() ? "" : " with " + joined(manifest.path("set"), ", ");
    }

    String seeds() {
        JsonNode seeds = manifest.path("seeds");
        return seeds.size() == 1
                ? "Every point ran with the seed " + seeds.path(0).asText() + " alone, so there are no intervals."
                : "Every point ran with the same " + seeds.size() + " seeds, "
                        + seeds.path(0).asText() + " to "
                        + seeds.path(seeds.size() - 1).asText()
                        + ". Figures are means with 95% intervals, and changes are paired seed by seed.";
    }

    /** The settings that all points share, and the program and the version that they ran with. */
    void addSettings(Page page) {
        Set<String> points = new HashSet<>();
        // A run's id is that of its point, a dash and its seed.
        List<Map<String, String>> settings = manifest.path("runs")
                .valueStream()
                .map(JsonNode::asText)
                .filter(id -> id.matches("[0-9a-f]+-\\d+") && Run.isIn(folderOf(id)))
                .filter(id -> points.add(id.substring(0, id.indexOf('-'))))
                .map(id -> Run.read(id, folderOf(id)).settings())
                .toList();
        settings.forEach(each -> each.remove("seed"));
        Synopsis.add(page, settings);
        JsonNode inputs = manifest.path("inputs");
        if (inputs.path("external_command").isTextual()) {
            page.paragraph("The external program was: "
                    + inputs.path("external_command").asText());
        }
        if (inputs.has("version")) {
            page.paragraph("The runs are by csiloop " + inputs.path("version").asText() + ".");
        }
    }

    private Path folderOf(String runId) {
        return folder.resolve("runs").resolve(runId);
    }
}
