package csiloop.lab.html;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Interposer;
import csiloop.lab.testing.Launched;
import csiloop.lab.testing.ServedBs;
import csiloop.v1.Envelope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** The live page in a real browser. The runs go at a tenth of real time, which leaves the machine to the browser. */
@Tag("interop")
class LivePageTest {
    private static final String SLOW =
            "ue.per_cell=2 clock=realtime rehearsal=0s time_scale=0.1 duration=600s record.tables=false ";
    private static final List<String> CONTROLS = List.of("delay", "loss", "errors", "codebook");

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

    /** Starts the UEs, and returns once the page has a reading and knows what it may offer. */
    private static void open(ServedBs bs) {
        var unused = ServedBs.playing("--wait=0 --bs=" + bs.address());
        browser.get(bs.http() + "/");
        awaitText("#age output", "[\\d.]+");
        awaitOffer();
    }

    private static void awaitOffer() {
        Launched.awaitThat("the codebooks", () -> element("codebook").isEnabled());
    }

    private static WebElement element(String id) {
        return browser.findElement(By.id(id));
    }

    private static void choose(String select, String value) {
        element(select)
                .findElement(By.cssSelector("option[value='" + value + "']"))
                .click();
    }

    private static List<String> codebooks() {
        return element("codebook").findElements(By.cssSelector("option:enabled")).stream()
                .map(WebElement::getText)
                .toList();
    }

    private static void awaitText(String selector, String regex) {
        Launched.awaitThat(
                selector + " as " + regex, () -> browser.text(selector).matches("(?s)" + regex));
    }

    private static void awaitMeter(String meter, double value, double tolerance) {
        Launched.awaitThat(meter + " at " + value, () -> {
            String shown = browser.text("#" + meter + " output");
            return shown.matches("[\\d.]+") && Math.abs(Double.parseDouble(shown) - value) <= tolerance;
        });
    }

    private static String path(String selector) {
        return String.valueOf(browser.findElement(By.cssSelector(selector)).getDomAttribute("d"));
    }

    /** The whole page, which must not be wider than the screen. */
    private static void screenshots(String name) throws IOException {
        for (int width : new int[] {1400, 390}) {
            browser.executeCdpCommand(
                    "Emulation.setDeviceMetricsOverride",
                    Map.of(
                            "width",
                            width,
                            "height",
                            width < 500 ? 3600 : 1600,
                            "deviceScaleFactor",
                            1,
                            "mobile",
                            false));
            browser.screenshot(name + "-" + width);
            assertThat(browser.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
                    .isEqualTo(true);
        }
        browser.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }

    /** Ages run evenly from the delay to 4 ms more. */
    @Test
    void thePageSaysWhatRunsAndWhatEachSettingGaveAlsoAfterAReload() throws IOException {
        try (ServedBs bs = ServedBs.start(temp, SLOW + "ue.speed=30km/h feedback.delay=4ms")) {
            open(bs);
            assertThat(browser.text("h1")).contains("defaults.yaml, 2 UEs in 1 cell");
            assertThat(browser.text("#facts")).containsPattern("defaults.yaml with .*feedback.delay=4ms");
            assertThat(browser.text("#facts")).contains("rayleigh", "30km/h", "4 BS antennas", "seed 1");
            assertThat(CONTROLS.stream().map(id -> element(id).getAccessibleName()))
                    .containsExactly("Delay", "Loss", "Bit error rate", "Codebook");
            assertThat(browser.text("#view"))
                    .contains("channel quality indicator", "after the next was due", "longer than the delay");
            awaitMeter("age", 4 + 2, 0.2);
            awaitText("#spans", ".*\\s4 ms\\s.*");
            element("delay").sendKeys(Keys.END);
            awaitMeter("age", 100 + 2, 0.2);
            awaitText("#spans", ".*\\s100 ms\\s.*\\s4 ms\\s.*");
            element("errors").sendKeys(Keys.END);
            element("loss").sendKeys(Keys.END);
            awaitMeter("lost", 100, 0);
            awaitText("#ues tr", ".*lte-4tx\\s+100\\s+100\\s+10\\s.*");

            String since = browser.text("#age .from");
            browser.navigate().refresh();
            awaitMeter("lost", 100, 0);
            assertThat(browser.text("#age .from")).isEqualTo(since);
            assertThat(path("#age .changes").chars().filter(letter -> letter == 'M'))
                    .hasSize(3);
            assertThat(browser.text("#spans")).contains("100 ms", "4 ms");
            awaitOffer();
            screenshots("live");
            assertThat(browser.complaints()).isEmpty();
        }
    }

    @Test
    void theControlsEndWhereTheUserLeftThemAndThenFollowTheRun() throws IOException {
        try (ServedBs bs = ServedBs.start(temp, SLOW + "feedback.delay=4ms")) {
            open(bs);
            element("delay").sendKeys(Keys.ARROW_RIGHT.toString().repeat(20));
            element("loss").sendKeys(Keys.ARROW_RIGHT.toString().repeat(20));
            awaitText("#ues tr", ".*lte-4tx\\s+24\\s+20\\s.*");
            assertThat(browser.executeScript("""
                    const sent = performance.getEntriesByType('resource').filter(each => each.name.endsWith('/control'));
                    return sent.length > 1 && sent.slice(1).every((each, i) => each.startTime >= sent[i].responseStart);
                    """)).as("one request at a time").isEqualTo(true);

            element("loss").sendKeys(Keys.HOME);
            awaitText("#ues tr", ".*lte-4tx\\s+24\\s+0\\s.*");
            for (String slider : List.of("loss", "errors")) {
                int leftEnd = 2 - element(slider).getRect().getWidth() / 2;
                new Actions(browser)
                        .moveToElement(element(slider), leftEnd, 0)
                        .clickAndHold()
                        .moveByOffset(80, 0)
                        .moveByOffset(-80, 0)
                        .release()
                        .perform();
            }
            bs.request("/control", "{\"ues\": 1, \"loss\": 0.9, \"bit_error_rate\": 0.01}");
            awaitText("#loss-value", "0% to 90%");
            choose("target", "1");
            assertThat(browser.text("#loss-value")).isEqualTo("90%");
            assertThat(element("loss").getDomProperty("value")).isEqualTo("90");
            assertThat(browser.text("#errors-value")).isEqualTo("1%");
            assertThat(browser.complaints()).isEmpty();
        }
    }

    @Test
    void aCodebookIsOfferedIfTheRunCanChangeToIt() throws IOException {
        try (ServedBs bs = ServedBs.start(temp, SLOW.strip())) {
            open(bs);
            assertThat(codebooks())
                    .contains("chordal-4x1-3bit", "euclid-4x1-6bit", "chordal-4x2-3bit")
                    .doesNotContain("nr-etype2", "learned");
            choose("codebook", "chordal-4x1-3bit");
            awaitText("#ues tr", ".*chordal-4x1-3bit.*");
            assertThat(Files.readString(bs.out().resolve("scenario.yaml"))).contains("    max_rank: 1\n");
            assertThat(bs.request("/control", "{\"codebook\": \"euclid-4x1-6bit\", \"max_rank\": 2}")
                            .body())
                    .contains("\"max_rank: codebook euclid-4x1-6bit has ranks [1]");
        }
    }

    @Test
    void onAnNrCarrierWithCellsAndFilesTheDelayMovesBySlots() throws IOException {
        Path scenario = Files.writeString(temp.resolve("nr.yaml"), """
                carrier: {standard: nr, subcarrier_spacing: 30kHz, bandwidth: 10MHz, tdd: DDDSU}
                layout: {cells: 3}
                bs: {antennas: 4}
                channel: {model: rayleigh}
                traffic: {model: ftp3, file_size: 0.02MB, arrival_rate: 5/s}
                feedback: {delay: 4ms, coding: nr, link_snr: 10dB}
                warmup: 50ms
                """);
        try (ServedBs bs = ServedBs.start(temp, scenario, SLOW + "ue.per_cell=1 time_scale=0.05")) {
            open(bs);
            assertThat(browser.text("body")).contains("3 UEs in 3 cells", "TDD DDDSU", "ftp3", "comes in bursts");
            assertThat(element("errors").isEnabled()).isFalse();
            assertThat(browser.text("#errors-reason")).contains("link_snr");
            assertThat(codebooks()).contains("nr-etype2").doesNotContain("lte-4tx");
            element("delay").sendKeys(Keys.ARROW_RIGHT);
            choose("codebook", "nr-etype2");
            awaitText("#spans", ".*\\s4.5 ms\\s.*nr-etype2.*");
            screenshots("live-nr");
            assertThat(browser.complaints()).isEmpty();
        }
    }

    @Test
    void groupsAreDescribedAndAControlThatTheScenarioForbidsSaysWhy() throws IOException {
        Path scenario = Files.writeString(temp.resolve("groups.yaml"), """
                carrier: {subbands: 4}
                bs: {antennas: 4}
                channel: {model: rayleigh}
                ue: {groups: [{speed: 30km/h}, {speed: 3km/h, feedback: {codebook: lte-4tx, delay: 20ms}}]}
                feedback: {delay: 4ms, predictor: wiener}
                """);
        try (ServedBs bs = ServedBs.start(temp, scenario, SLOW.strip())) {
            browser.get(bs.http() + "/");
            awaitText("#codebook-reason", ".*within one group.*");
            assertThat(browser.text("#status")).isEqualTo("Waiting for UEs to attach.");
            assertThat(browser.text("#facts")).contains("30km/h or 3km/h", "wiener");
            assertThat(browser.text("#delay-value")).isEqualTo("4 ms to 20 ms");
            assertThat(browser.text("#delay-reason")).contains("prediction_horizon");
            assertThat(CONTROLS).filteredOn(id -> element(id).isEnabled()).containsExactly("loss", "errors");
            choose("target", "1");
            awaitOffer();
            assertThat(element("codebook").getDomProperty("value")).isEqualTo("lte-4tx");
            assertThat(browser.complaints()).isEmpty();
        }
    }

    @Test
    void aFrozenOrEndedRunSaysSoAndLocksTheControls() throws IOException {
        try (ServedBs bs = ServedBs.start(temp, SLOW + "--silence-timeout=600s")) {
            open(bs);
            bs.process().signal("STOP");
            awaitText("#status", "No answer for \\d+ s.*frozen.*");
            assertThat(CONTROLS).noneMatch(id -> element(id).isEnabled());
            bs.process().signal("CONT");
            awaitText("#status", "Running.*");
            assertThat(CONTROLS).allMatch(id -> element(id).isEnabled());
            bs.interrupt();
            awaitText("#status", "The run is over.*");
            assertThat(CONTROLS).noneMatch(id -> element(id).isEnabled());
            assertThat(path("#age .curve")).isNotEmpty();
        }
    }

    /** In lockstep, with a UE host whose answers stop coming. */
    @Test
    void thePageAsksForTheTokenShowsAPeersNameAsTextAndTellsOfAStall() throws IOException {
        Path token = Files.writeString(temp.resolve("token"), "0123456789abcdef");
        CompletableFuture<Void> release = new CompletableFuture<>();
        try (ServedBs bs = ServedBs.start(temp, "layout.drops=2 --silence-timeout=600s --token-file=" + token);
                Interposer path = new Interposer(bs.address(), Duration.ZERO, message -> {
                    if (message.getUplink().getSubframe() == 200) {
                        release.join();
                    }
                    return renamed(message);
                })) {
            var unused = ServedBs.playing("--wait=0 --bs=" + path.address() + " --token-file=" + token);
            browser.get(bs.http() + "/");
            Launched.awaitThat("the question", () -> element("token").isDisplayed());
            element("token").sendKeys("wrong" + Keys.ENTER);
            awaitText("#status", ".*not the token.*");
            assertThat(element("run").isDisplayed()).isFalse();

            element("token").sendKeys("0123456789abcdef" + Keys.ENTER);
            Launched.awaitThat("the peer's name", () -> browser.text("#hosts").contains(Samples.MARKUP));
            assertThat(browser.findElements(By.cssSelector("main script"))).isEmpty();
            awaitText("#status", "Stalled for \\d+ s.*");
            assertThat(browser.text("#clock")).startsWith("Drop 1 of 2, 0.2 of");
            assertThat(browser.text("#delay-reason")).contains("single drop");
            assertThat(CONTROLS).noneMatch(id -> element(id).isEnabled());
            release.complete(null);
        } finally {
            release.complete(null);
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
