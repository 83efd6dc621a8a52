package csiloop.lab.html;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Execution;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;

/** Reports opened as files in Debian's Chromium, at the widths of a desktop and of a phone. */
@Tag("interop")
class ReportPagesTest {
    private static final Path STORED = Path.of("../releases/0.1.0");

    /** The height in pixels of the smallest label that is shown, or 0 if one reaches beyond its picture. */
    private static final String SMALLEST_LABEL = """
            return Math.min(...[...document.querySelectorAll('svg text')].filter(text => text.checkVisibility()).map(text => {
              const box = text.getBoundingClientRect(), frame = text.ownerSVGElement.getBoundingClientRect();
              return box.left < frame.left - 1 || box.right > frame.right + 1 || box.bottom > frame.bottom + 1 ? 0
                  : parseFloat(getComputedStyle(text).fontSize) * frame.width / text.ownerSVGElement.viewBox.baseVal.width;
            }))""";

    private static Browser browser;

    @TempDir
    Path temp;

    @BeforeAll
    static void start() {
        browser = new Browser();
    }

    @AfterAll
    static void stop() {
        browser.quit();
    }

    /** Returns the text of the page. */
    private String open(int width, Path... sources) {
        Path page = temp.resolve("page.html");
        Execution.of(Stream.concat(
                                Stream.of("report", "--out=" + page),
                                Stream.of(sources).map(Path::toString))
                        .toArray())
                .succeeded();
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", width < 800));
        browser.get(page.toUri().toString());
        return String.valueOf(browser.executeScript("return document.body.innerText"));
    }

    private static double number(String script) {
        return Double.parseDouble(String.valueOf(browser.executeScript(script)));
    }

    @ParameterizedTest
    @ValueSource(ints = {390, 1400})
    void labelsCanBeReadAndDownloadsHaveNamesOfTheirOwn(int width) throws IOException {
        String text = open(
                width,
                STORED.resolve("runs/local"),
                STORED.resolve("realtime"),
                STORED.resolve("sweep"),
                Samples.sweep(temp),
                Samples.explanation(temp));
        assertThat(text)
                .contains(
                        "What was run",
                        "sweep: Sweep of dft over feedback.delay",
                        "realtime: Latency",
                        "µs at the median");
        assertThat(number(SMALLEST_LABEL)).isBetween(12.0, 13.5);
        assertThat(number("return document.documentElement.scrollWidth")).isLessThanOrEqualTo(width);
        List<String> names = browser.findElements(By.cssSelector("a[download]")).stream()
                .map(link -> String.valueOf(link.getDomAttribute("download")))
                .toList();
        assertThat(names)
                .doesNotHaveDuplicates()
                .contains("local-cqi-over-time.csv", "realtime-cqi-over-time.csv", "my-sweep-downlink-throughput.svg");
    }

    @Test
    void aPhoneShowsASweepsChangesWithoutScrolling() {
        Path out = temp.resolve("sweep");
        Execution.of(
                        "sweep",
                        "quickstart",
                        "--set=duration=20ms",
                        "--set=warmup=10ms",
                        "--set=ue.per_cell=1",
                        "--vary=feedback.delay=1,4",
                        "--vary=feedback.codebook=lte-8tx,uca",
                        "--seeds=2",
                        "--out",
                        out)
                .succeeded();
        assertThat(open(390, out)).contains("Change from delay 1ms", "Change from codebook lte-8tx", "The edge is");
        assertThat(
                        browser.executeScript(
                                "return [...document.querySelectorAll('figure + .scroll')].map(table => table.scrollWidth - table.clientWidth).reduce((a, b) => a + b)"))
                .isEqualTo(0L);
    }

    @Test
    void theConformancePageSaysWhatWasTested() {
        Path xml = temp.resolve("ue.xml");
        Execution.of("conform", "--fault=no-capabilities", "--only=ue.hello.version", "--junit", xml)
                .succeeded();
        assertThat(open(390, xml))
                .contains("Tested UE", "csiloop's own", "Planted fault", "no-capabilities", "no 3GPP certification")
                .containsPattern("1 of \\d+, chosen by --only ue.hello.version");
    }
}
