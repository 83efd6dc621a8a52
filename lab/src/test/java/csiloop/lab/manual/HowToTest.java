package csiloop.lab.manual;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Results;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows the tutorial and each how-to page in a shell, and holds what it prints against what the page shows. */
@Tag("slow")
class HowToTest {
    private static final Path PAGES = ManualPage.ROOT.resolve("docs/howto");

    @TempDir
    Path folder;

    @Test
    void tutorial() throws Exception {
        follow("../tutorial.md", UnaryOperator.identity());
        assertThat(folder.resolve("results/codebooks/throughput.svg"))
                .hasSameTextualContentAs(ManualPage.ROOT.resolve("docs/images/tutorial.svg"));
    }

    @Test
    void delay() throws Exception {
        follow("delay.md", UnaryOperator.identity());
        assertThat(folder.resolve("results/delay/throughput.svg"))
                .hasSameTextualContentAs(ManualPage.ROOT.resolve("docs/images/delay.svg"));
    }

    @Test
    void ownCodebook() throws Exception {
        follow("own-codebook.md", UnaryOperator.identity());
        assertThat(folder.resolve("results/mine/throughput.svg")).content().contains("mine.mat", "lte-4tx");
    }

    @Test
    void realReports() throws Exception {
        follow("real-reports.md", UnaryOperator.identity());
        assertThat(folder.resolve("results/gnb/report.html")).content().contains("A swap of i11 and i2");
    }

    @Test
    void uplinkCodebook() throws Exception {
        follow("uplink-codebook.md", UnaryOperator.identity());
        assertThat(folder.resolve("results/uplink/means.csv")).content().contains("feedback.layer_sgcs.0.sent.p5");
    }

    @Test
    void prediction() throws Exception {
        follow("prediction.md", UnaryOperator.identity());
        assertThat(folder.resolve("results/prediction/throughput.svg"))
                .content()
                .contains("ideal (a bound)");
    }

    @Test
    @Tag("interop")
    void findAFault() throws Exception {
        follow("find-a-fault.md", text -> text.replaceAll("(?m)^\\d+\\.\\d+ ", "TIME "));
    }

    /** Its figures are the machine's, so only the words are compared. */
    @Test
    void latency() throws Exception {
        follow("latency.md", text -> text.replaceAll("\\d[\\d.]*", "N").replaceAll(" +", " "));
        Results run = Results.read(folder.resolve("results/lab"));
        assertThat(run.summary().at("/timing/hosts").findValuesAsText("ues")).containsExactly("0-4", "5-9");
        assertThat(run.number("/timing/report_latency_us/p99"))
                .isGreaterThan(run.number("/timing/report_latency_us/p50"));
    }

    private void follow(String page, UnaryOperator<String> mask) throws IOException, InterruptedException {
        Terminal terminal = new Terminal(folder);
        String port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = ":" + free.getLocalPort();
        }
        String printed = "";
        for (ManualPage.Snippet snippet : ManualPage.read(PAGES.resolve(page)).snippets()) {
            if (snippet.language().equals("sh")) {
                printed = terminal.run(snippet.text().replace(":47200", port)).succeeded();
            } else {
                Terminal.assertShows(printed, snippet, mask);
            }
        }
    }
}
