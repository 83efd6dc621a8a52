package csiloop.lab.html;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Interposer;
import csiloop.lab.testing.Launched;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.ServedBs;
import csiloop.v1.Envelope;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.logging.Level;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** The report and the live page in Debian's Chromium. Screenshots go to target/screenshots. */
@Tag("interop")
class BrowserTest {
    private static ChromeDriver browser;

    @TempDir
    Path temp;

    @BeforeAll
    static void start() {
        LoggingPreferences logs = new LoggingPreferences();
        logs.enable(LogType.BROWSER, Level.WARNING);
        // No name resolves, so whatever a page wanted from outside would fail, and show in the console.
        ChromeOptions options = new ChromeOptions()
                .setBinary("/usr/bin/chromium")
                .addArguments(
                        "--headless",
                        "--no-sandbox",
                        "--disable-gpu",
                        "--disable-dev-shm-usage",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                        "--window-size=1400,1000");
        options.setCapability("goog:loggingPrefs", logs);
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(new File("/usr/bin/chromedriver"))
                        .build(),
                options);
    }

    @AfterAll
    static void stop() {
        browser.quit();
    }

    @BeforeEach
    void forgetTheLastPage() {
        browser.get("about:blank");
        complaints();
    }

    /** Those since the last call. */
    private static List<String> complaints() {
        return browser.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
    }

    private static String text(String selector) {
        return String.valueOf(browser.executeScript("return document.querySelector(arguments[0]).innerText", selector));
    }

    private static void screenshot(String name) throws IOException {
        Files.write(
                Files.createDirectories(Path.of("target", "screenshots")).resolve(name + ".png"),
                browser.getScreenshotAs(OutputType.BYTES));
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
        screenshot("report");
        assertThat(browser.findElements(By.tagName("figure")))
                .hasSizeGreaterThan(12)
                .allSatisfy(figure -> {
                    assertThat(figure.findElement(By.tagName("svg")).getRect().getHeight())
                            .isGreaterThan(100);
                    assertThat(figure.findElements(By.cssSelector("a[download]")))
                            .hasSize(2);
                });
        assertThat(text("body")).contains("<img src=x> run", Samples.MARKUP, "=1+1", "Beams of uca-two-stage");
        assertThat(browser.findElements(By.cssSelector("script, img"))).isEmpty();
        assertThat(browser.executeScript("return performance.getEntriesByType('resource').length"))
                .isEqualTo(0L);
        assertThat(complaints()).isEmpty();
    }

    private static void awaitMeter(String meter, double value, double tolerance) {
        Launched.awaitThat(meter + " at " + value, () -> {
            String shown = text("#" + meter + " output");
            return shown.matches("[\\d.]+") && Math.abs(Double.parseDouble(shown) - value) <= tolerance;
        });
    }

    /** In lockstep, where a busy machine cannot add to the age. Ages run evenly from the delay to 4 ms more. */
    @Test
    void movingTheDelayControlChangesTheMeasuredAge() throws IOException {
        try (Launched run =
                Launched.start(temp, "run", "--in-process", "live", "--set=clock=lockstep", "--set=rehearsal=null")) {
            browser.get(run.awaitLog("steer the run at (\\S+)"));
            awaitMeter("age", 4 + 2, 0.1);
            browser.findElement(By.id("delay")).sendKeys(Keys.END);
            awaitMeter("age", 100 + 2, 0.1);

            browser.findElement(By.id("errors")).sendKeys(Keys.END);
            browser.findElement(By.cssSelector("#codebook option[value=dft-4tx-4bit]"))
                    .click();
            Launched.awaitThat(
                    "both changes", () -> text("#ues tr").matches("(?s).*dft-4tx-4bit\\s+100\\s+0\\s+10\\s.*"));
            browser.findElement(By.id("loss")).sendKeys(Keys.END);
            awaitMeter("lost", 100, 0);
            screenshot("live");
            assertThat(complaints()).isEmpty();
        }
    }

    @Test
    void thePageAsksForTheTokenAndShowsAPeersNameAsText() throws IOException {
        Path token = Files.writeString(temp.resolve("token"), "0123456789abcdef");
        try (ServedBs bs = ServedBs.start(temp, "duration=3600s record.tables=false --token-file=" + token);
                Interposer path = new Interposer(bs.address(), Duration.ZERO, BrowserTest::renamed)) {
            var unused = ServedBs.playing("--wait=0 --bs=" + path.address() + " --token-file=" + token);
            browser.get(bs.http() + "/");
            Launched.awaitThat(
                    "the question", () -> browser.findElement(By.id("token")).isDisplayed());
            browser.findElement(By.id("token")).sendKeys("wrong" + Keys.ENTER);
            Launched.awaitThat("the refusal", () -> text("#status").contains("not the token"));
            screenshot("token");
            assertThat(browser.findElement(By.id("run")).isDisplayed()).isFalse();

            browser.findElement(By.id("token")).sendKeys("0123456789abcdef" + Keys.ENTER);
            Launched.awaitThat("the peer's name", () -> text("#hosts").contains(Samples.MARKUP));
            assertThat(browser.findElements(By.cssSelector("main script"))).isEmpty();
            bs.interrupt();
            Launched.awaitThat("the end", () -> text("#status").contains("No reading"));
        }
    }

    private static Envelope renamed(Envelope message) {
        return message.hasHello()
                ? message.toBuilder()
                        .setHello(message.getHello().toBuilder().setSoftware(Samples.MARKUP))
                        .build()
                : message;
    }
}
