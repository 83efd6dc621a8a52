package csiloop.lab.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;

/** A BS process with its HTTP port, on a small and quick scenario with four UEs. */
public record ServedBs(Launched process, Path out, String address, String http) implements AutoCloseable {
    public static final String SMALL =
            "ue.per_cell=4 bs.antennas=4 feedback.codebook=lte-4tx carrier.subbands=4 channel.model=rayleigh ";

    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .proxy(HttpClient.Builder.NO_PROXY)
            .version(HttpClient.Version.HTTP_1_1)
            .build();

    /** The words are as for {@link Results#run}. */
    public static ServedBs start(Path temp, String words) throws IOException {
        return start(temp, Path.of(scenario(temp)), SMALL + words);
    }

    /** The same on a scenario of the caller's. */
    public static ServedBs start(Path temp, Path scenario, String words) throws IOException {
        Path out = Files.createTempDirectory(temp, "results");
        String listen = words.contains("--listen") ? "" : "--listen=127.0.0.1:0 ";
        Launched process =
                Launched.start(temp, "bs", "--http=127.0.0.1:0 " + listen + words, scenario.toString(), "--out=" + out);
        return new ServedBs(
                process, out, process.awaitLog("listening on (\\S+),"), process.awaitLog("(http://[^/]+)/metrics"));
    }

    /** A file with nothing but defaults. */
    public static String scenario(Path temp) throws IOException {
        return Files.writeString(temp.resolve("defaults.yaml"), "version: 1\n").toString();
    }

    /** Runs a UE host in this JVM. */
    public static CompletableFuture<Execution> playing(String words) {
        return CompletableFuture.supplyAsync(
                () -> Execution.of((Object[]) ("ue " + words).split(" ", -1)), work -> new Thread(work, "ue").start());
    }

    /** A POST if there is a body. The headers are names and values in turn. */
    public HttpResponse<String> request(String path, String body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(path.startsWith("http") ? path : http + path));
        if (headers.length > 0) {
            request.headers(headers);
        }
        if (!body.isEmpty()) {
            request.POST(HttpRequest.BodyPublishers.ofString(body));
        }
        return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    public JsonNode state() throws IOException {
        return new ObjectMapper().readTree(request("/state", "").body());
    }

    /** Returns once the run has gone on for so many more subframes. */
    public void awaitProgress(int subframes) throws IOException {
        int from = state().path("subframe").asInt();
        Launched.awaitThat(
                subframes + " subframes more", () -> state().path("subframe").asInt() >= from + subframes);
    }

    public void awaitAttached(int ue, boolean attached) {
        Launched.awaitThat(
                "UE " + ue + " attached: " + attached,
                () -> state().at("/ues/" + ue + "/attached").asBoolean() == attached);
    }

    /** Ends it as Ctrl-C does. */
    public Results interrupt() {
        process.interrupt();
        return awaitResults();
    }

    public Results awaitResults() {
        process.awaitStatus();
        return Results.read(out);
    }

    @Override
    public void close() {
        process.close();
    }
}
