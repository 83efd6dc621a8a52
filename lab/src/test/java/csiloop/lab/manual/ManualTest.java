package csiloop.lab.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import csiloop.cli.Commands;
import csiloop.lab.Csiloop;
import csiloop.lab.testing.Execution;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestReporter;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** Holds every page of the manual against the product: its commands, its scenarios and its links. */
class ManualTest {
    private static final Path HOW_TO = ManualPage.ROOT.resolve("docs/howto");

    @TempDir
    Path temp;

    @TestFactory
    Stream<DynamicTest> theCommandsWork(TestReporter reporter) throws IOException {
        return ManualPage.all().stream()
                .filter(page -> !page.snippets("sh").isEmpty())
                .map(page -> DynamicTest.dynamicTest(
                        page.toString(), () -> follow(page).forEach(reporter::publishEntry)));
    }

    @Test
    void theScenariosLoad() throws IOException {
        // The trace that files.md takes its reader to have.
        Execution.of(
                        "channel",
                        "export",
                        "eva-lte",
                        "--set=ue.per_cell=1",
                        "--set=duration=2.1s",
                        "--set=carrier.subbands=1",
                        "--out",
                        temp.resolve("h.mat"))
                .succeeded();
        List<ManualPage.Snippet> scenarios = ManualPage.all().stream()
                .flatMap(page -> page.snippets("yaml").stream())
                .toList();

        assertThat(scenarios).isNotEmpty();
        for (ManualPage.Snippet scenario : scenarios) {
            load(scenario);
        }
    }

    @Test
    void theLinksLeadToFilesAndHeadings() throws IOException {
        assertThat(ManualPage.all())
                .allSatisfy(page -> assertThat(page.brokenLinks()).isEmpty());
    }

    @Test
    void everyPageIsTwoClicksFromTheReadmeAndEveryPictureIsShown() throws IOException {
        List<ManualPage> pages = ManualPage.all();

        Set<Path> reached = new HashSet<>(Set.of(pages.get(0).file()));
        for (int clicks = 0; clicks < 2; clicks++) {
            reached.addAll(pages.stream()
                    .filter(page -> reached.contains(page.file()))
                    .flatMap(ManualPage::targets)
                    .toList());
        }
        assertThat(reached).containsAll(pages.stream().map(ManualPage::file).toList());
        try (Stream<Path> pictures = Files.list(ManualPage.ROOT.resolve("docs/images"))) {
            assertThat(pages.stream().flatMap(ManualPage::targets)).containsAll(pictures.toList());
        }
    }

    @Test
    void theReadmeNamesTheSystemThatIsSupported() {
        assertThat(ManualPage.ROOT.resolve("README.md"))
                .content(StandardCharsets.UTF_8)
                .contains("You need Linux");
    }

    /** HowToTest holds the tutorial against the product. */
    @Test
    void theReadmeTakesItsFiguresFromTheManual() throws IOException {
        Path readme = ManualPage.ROOT.resolve("README.md");
        List<String> findings = Files.readAllLines(readme).stream()
                .dropWhile(line -> !line.equals("## What it finds"))
                .dropWhile(line -> !line.startsWith("|"))
                .takeWhile(line -> line.startsWith("|"))
                .toList();

        assertThat(Files.readAllLines(ManualPage.ROOT.resolve("docs/studies.md")))
                .containsSubsequence(findings);
        assertThat(ManualPage.read(readme).snippets("text"))
                .singleElement()
                .satisfies(summary -> assertThat(ManualPage.ROOT.resolve("docs/tutorial.md"))
                        .content(StandardCharsets.UTF_8)
                        .contains(summary.text()));
    }

    @Test
    void everyCommandIsInTheTableOfCommands() throws IOException {
        String page = Files.readString(ManualPage.ROOT.resolve("docs/commands.md"));

        assertThat(Commands.line(new Csiloop()).getSubcommands().keySet())
                .allSatisfy(command -> assertThat(page).containsPattern("(?m)^\\| [^|]*`" + command + "[ `]"));
    }

    @Test
    void noBlockEscapesByItsLanguageOrItsSpellingOfTheCommand() throws IOException {
        assertThat(ManualPage.all().stream().flatMap(page -> page.snippets().stream()))
                .allSatisfy(snippet -> {
                    assertThat(snippet.language()).isIn("sh", "yaml", "text", "python");
                    assertThat(snippet.text())
                            .doesNotContainPattern(
                                    snippet.language().equals("sh") ? "(?m)^\\s*csiloop " : "(?m)^\\./csiloop ");
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ./csiloop rnu                                         | rnu
            true && ./csiloop ue --bs 127.0.0.1:1 --uess 0 &      | --uess
            ./csiloop run quickstrat                              | quickstrat
            ./csiloop run live --set 'feedback.dlay=1ms'          | dlay
            ./csiloop bs quickstart --set ue.snr=99dB             | 99dB
            ./csiloop sweep quickstart --vary feedback.loss=0,2   | feedback.loss=2
            ./csiloop replay results/never-made                   | never-made
            """)
    void aWrongCommandIsFound(String command, String named) throws IOException {
        ManualPage page = page("```sh\n" + command + "\n```\n");

        assertThatThrownBy(() -> follow(page))
                .hasMessageContaining("page.md:1")
                .cause()
                .hasMessageContaining(named);
    }

    @Test
    void aWrongScenarioOrLinkIsFound() throws IOException {
        ManualPage page = page("""
                # The `run` command
                [a](#the-run-command) [b](page.md#the-command) ![c](gone.svg) [d](page.md)
                ```yaml
                feedback: {dlay: 1ms}
                ```
                """);

        assertThat(page.brokenLinks()).containsExactly("page.md#the-command", "gone.svg");
        assertThatThrownBy(() -> load(page.snippets("yaml").get(0))).hasMessageContaining("dlay");
    }

    private ManualPage page(String markdown) throws IOException {
        return ManualPage.read(Files.writeString(temp.resolve("page.md"), markdown));
    }

    private void load(ManualPage.Snippet scenario) throws IOException {
        Execution check = Execution.of("check", Files.writeString(temp.resolve("block.yaml"), scenario.text()));
        assertThat(check.status()).as("%s: %s", scenario.place(), check.err()).isZero();
    }

    /** In a folder of the page's own. Returns each command that was not run, with the reason. */
    private Map<String, String> follow(ManualPage page) throws IOException {
        Path folder = Files.createTempDirectory(temp, "page");
        QuickReader reader = new QuickReader(folder);
        Files.createDirectory(folder.resolve("target"));
        // The files that pages take their reader to have.
        Files.writeString(folder.resolve("my.yaml"), "version: 1\n");
        if (page.snippets("sh").stream().anyMatch(script -> script.text().contains("mine.mat"))) {
            reader.execute(List.of("codebook", "export", "lte-4tx", "--rank=2", "--out", "mine.mat"));
        }
        Map<String, String> notRun = new LinkedHashMap<>();
        for (ManualPage.Snippet script : page.snippets("sh")) {
            for (Invocation invocation : Invocation.allIn(script.text())) {
                try {
                    if (page.file().startsWith(HOW_TO)) {
                        QuickReader.parse(invocation.words());
                        notRun.put(invocation.toString(), "HowToTest runs it in full");
                    } else {
                        reader.follow(invocation).ifPresent(reason -> notRun.put(invocation.toString(), reason));
                    }
                } catch (AssertionError | CommandLine.ParameterException problem) {
                    throw new AssertionError(script.place() + ": " + invocation, problem);
                }
            }
        }
        return notRun;
    }
}
