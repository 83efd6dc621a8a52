package csiloop.lab.html;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;

/** The report in a real browser. */
@Tag("interop")
class BrowserTest {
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

    @BeforeEach
    void forgetTheLastPage() {
        browser.forgetThePage();
    }

    @Test
    void theReportDrawsOfflineAndNamesStayText() throws IOException {
        Path run = Files.move(
                Results.run(temp, "impaired", "duration=200ms ue.per_cell=2").folder(),
                temp.resolve("<img src=x> run"));
        Path report = temp.resolve("all of it.html");
        Execution.of("report", run, Samples.sweep(temp), Samples.explanation(temp), "--out", report)
                .succeeded();

        browser.get(report.toUri().toString());
        browser.screenshot("report");
        assertThat(browser.findElements(By.tagName("figure")))
                .hasSizeGreaterThan(12)
                .allSatisfy(figure -> {
                    assertThat(figure.findElement(By.tagName("svg")).getRect().getHeight())
                            .isGreaterThan(100);
                    assertThat(figure.findElements(By.cssSelector("a[download]")))
                            .hasSize(2);
                });
        assertThat(browser.text("body")).contains("<img src=x> run", Samples.MARKUP, "=1+1", "Beams of uca-two-stage");
        assertThat(browser.findElements(By.cssSelector("script, img"))).isEmpty();
        assertThat(browser.executeScript("return performance.getEntriesByType('resource').length"))
                .isEqualTo(0L);
        assertThat(browser.complaints()).isEmpty();
    }
}
