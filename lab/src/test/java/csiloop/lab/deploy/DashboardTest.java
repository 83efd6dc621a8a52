package csiloop.lab.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import csiloop.lab.testing.Launched;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

/** Runs the commands of deploy/compose.yaml on loopback, under a real Prometheus with the deployment's settings. */
@Tag("interop")
class DashboardTest {
    private static final Path DEPLOY = Path.of("../deploy").toAbsolutePath();
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String METRICS = "http://([^/]+)/metrics";

    @TempDir
    Path temp;

    @Test
    void everyQueryHasData() throws IOException {
        Files.writeString(temp.resolve("token"), "a token for this test");
        try (Launched bs = start("bs", "", "--set=time_scale=0.05", "--set=rehearsal=0", "--set=warmup=0");
                Launched first = start("ue-a", bs.awaitLog("listening on (\\S+),"));
                Launched second = start("ue-b", bs.awaitLog("listening on (\\S+),"))) {
            Path settings = Files.writeString(
                    temp.resolve("prometheus.yaml"),
                    Files.readString(DEPLOY.resolve("prometheus.yaml"))
                            .replace("bs:9100", bs.awaitLog(METRICS))
                            .replace("ue-a:9100", first.awaitLog(METRICS))
                            .replace("ue-b:9100", second.awaitLog(METRICS)));
            Path log = temp.resolve("prometheus.log");
            Process prometheus = new ProcessBuilder(
                            "prometheus",
                            "--config.file=" + settings,
                            "--storage.tsdb.path=" + temp.resolve("metrics"),
                            "--web.listen-address=127.0.0.1:0")
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            try {
                check(awaitAddress(prometheus, log));
            } finally {
                prometheus.destroyForcibly().onExit().join();
            }
        }
    }

    private static void check(String prometheus) throws IOException {
        Launched.awaitThat(
                "both hosts",
                () -> values(prometheus, "sum(csiloop_ue_attached)").equals(List.of(2.0)));
        List<String> queries =
                JSON.readTree(DEPLOY.resolve("grafana/dashboard.json").toFile()).findValuesAsText("expr");
        assertThat(queries).isNotEmpty();
        for (String query : queries) {
            Launched.awaitThat(query, () -> {
                List<Double> values = values(prometheus, query.replace("$__rate_interval", "1m"));
                return !values.isEmpty() && values.stream().allMatch(value -> Double.isFinite(value) && value >= 0);
            });
        }
    }

    private Launched start(String service, String bs, String... more) throws IOException {
        Object compose = new Yaml().load(Files.readString(DEPLOY.resolve("compose.yaml")));
        List<String> words = new ArrayList<>();
        for (JsonNode word : JSON.<JsonNode>valueToTree(compose).at("/services/" + service + "/command")) {
            words.add(word.asText()
                    .replaceAll("0\\.0\\.0\\.0:\\d+", "127.0.0.1:0")
                    .replace("bs:47200", bs)
                    .replace("/etc/csiloop", DEPLOY.toString()));
        }
        words.add("--token-file=" + temp.resolve("token"));
        words.addAll(List.of(more));
        return Launched.start(temp, words.remove(0), "--scalar-kernels", words.toArray(String[]::new));
    }

    private static String awaitAddress(Process prometheus, Path log) throws IOException {
        Pattern listening = Pattern.compile("Listening on.*(127\\.0\\.0\\.1:[1-9]\\d*)");
        Launched.awaitThat("Prometheus", () -> {
            String text = Files.readString(log);
            return !prometheus.isAlive()
                    || (text.contains("ready to receive")
                            && listening.matcher(text).find());
        });
        String text = Files.readString(log);
        return listening
                .matcher(text)
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError(text))
                .group(1);
    }

    private static List<Double> values(String prometheus, String query) throws IOException {
        URI uri = URI.create(
                "http://" + prometheus + "/api/v1/query?query=" + URLEncoder.encode(query, StandardCharsets.UTF_8));
        try (InputStream answer = uri.toURL().openStream()) {
            return JSON.readTree(answer).findValues("value").stream()
                    .map(sample -> sample.path(1).asDouble(Double.NaN))
                    .toList();
        }
    }
}
