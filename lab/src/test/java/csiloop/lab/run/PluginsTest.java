package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.bs.cell.SchedulerKind;
import csiloop.channel.ChannelKind;
import csiloop.codebook.CodebookKind;
import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Launched;
import csiloop.lab.testing.PluginJar;
import csiloop.lab.testing.Results;
import csiloop.report.ModeKind;
import csiloop.report.basic.SubbandKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kinds that come from a jar. */
class PluginsTest {
    private static final String SHORT = "warmup=20ms duration=40ms ue.per_cell=3 ";
    private static final String PHASES =
            PluginJar.EXAMPLE.resolve("scenario.yaml").toString();

    /** Each precoder puts the amplitude %s on one port. */
    private static final String ONE_PORT = """
            public List<Integer> ports(String name) { return List.of(8); }
            public PrecoderSet read(String name, Section settings, Antennas antennas) {
                return new Codebook() {
                    public int ports() { return 8; }
                    public List<Integer> ranks() { return List.of(1); }
                    public List<IndexField> fields(int rank) { return IndexField.oneStage(8); }
                    public ZMatrixRMaj precoder(int rank, int index) {
                        ZMatrixRMaj w = new ZMatrixRMaj(8, 1);
                        w.set(index, 0, %s, 0);
                        return w;
                    }
                };
            }
            """;

    private static final String SCHEDULER = """
            public Supplier<Scheduler> read(String name, Section settings) {
                return () -> (subframe, subband, candidates) -> candidates.get(%s);
            }
            """;

    private static final String CHANNEL = """
            public ChannelModel read(String name, Section settings, LinkEnds ends) {
                return (key, link, kernels) -> (subframe, out) -> {
                    for (int i = 0; i < out.samples() * 16; i++) {
                        out.values().set(i / 16, i %% 16, %s, 0);
                    }
                };
            }
            """;

    @TempDir
    static Path temp;

    private static Path example;

    @BeforeAll
    static void buildTheExample() throws IOException {
        example = PluginJar.example(temp);
    }

    @Test
    @Tag("slow")
    void theExampleGivesOneResultInThreadsAndInProcesses() {
        Results threads = Results.run(temp, PHASES, SHORT + "--plugin=" + example);
        assertThat(threads.number("/feedback/pmi_bits_per_report")).isEqualTo(7 * 3);
        assertThat(threads.number("/feedback/bits_per_report")).isEqualTo(7 * 3 + 10 * 4);
        // A beam that ignored the channel would have 1/8.
        assertThat(threads.number("/feedback/sgcs/decoded")).isGreaterThan(0.6);
        assertThat(threads.reports()).allMatch(row -> row.text("codebook").equals("none"));

        Path out = temp.resolve("processes");
        try (Launched run = Launched.start(temp, "run", SHORT, PHASES, "--plugin=" + example, "--out=" + out)) {
            run.awaitEnd().succeeded();
        }
        assertThat(Results.read(out).digest()).isEqualTo(threads.digest());
    }

    @Test
    void aPlugInLastsForOneCommand() {
        assertThat(Execution.of("--plugin", example, "check", PHASES).succeeded())
                .contains("codebook: none", "phase_bits: 3")
                .doesNotContain("eigenvectors");
        Execution.of("check", PHASES).refused("'phases' is not available");
    }

    @Test
    void aModeWithoutACodebookRefusesOne() {
        Execution.of("check", PHASES, "--plugin", example, "--set=feedback.codebook=ideal")
                .refused("uses no codebook");
    }

    @Test
    void aCodebookAChannelAndASchedulerWorkTogether() throws IOException {
        Path codebook = PluginJar.tiny(temp, CodebookKind.class, "one-port", ONE_PORT.formatted(1));
        Path channel = PluginJar.tiny(temp, ChannelKind.class, "port-five", CHANNEL.formatted("i % 8 == 5 ? 1 : 0"));
        Path scheduler =
                PluginJar.tiny(temp, SchedulerKind.class, "last", SCHEDULER.formatted("candidates.size() - 1"));
        Results results = Results.run(
                temp,
                "quickstart",
                SHORT
                        + "feedback.codebook=one-port feedback.mode=wideband channel.model=port-five scheduler.policy=last"
                        + " --plugin=" + codebook + " --plugin=" + channel + " --plugin=" + scheduler);
        assertThat(results.reports()).isNotEmpty().allMatch(row -> row.integer("pmi_sent") == 5);
        assertThat(results.subframes()).isNotEmpty().allMatch(row -> row.integer("ue") == 2);
        assertThat(Execution.of("codebook", "list", "--plugin", codebook).succeeded())
                .contains("one-port");
    }

    @Test
    void aJarThatCannotBeUsedIsRefused() throws IOException {
        String modes = ModeKind.class.getName();
        refused(temp.resolve("absent.jar"), "no such file");
        refused(Path.of(PHASES), "cannot read it as a jar");
        refused(PluginJar.listing(temp, "csiloop.Other", "a.B"), "provides nothing");
        refused(PluginJar.listing(temp, modes, "a.B"), "cannot load class a.B");
        refused(PluginJar.listing(temp, modes, SubbandKind.class.getName()), "is already in csiloop");
        refused(
                PluginJar.tiny(temp, SchedulerKind.class, "round-robin", SCHEDULER.formatted(0)),
                "are called 'round-robin'");
        refused(PluginJar.tiny(temp, SchedulerKind.class, "Mine", SCHEDULER.formatted(0)), "lower case");
        refused(
                PluginJar.tiny(
                        temp,
                        SchedulerKind.class,
                        "mine",
                        SCHEDULER.formatted(0) + "static int n = Integer.parseInt(\"x\");"),
                "NumberFormatException");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "public boolean usesLteBlocks() { return true; }",
                "public LteCode lteCode() { return LteCode.PUCCH; }"
            })
    void aModeWithARemovedMethodIsRefused(String method) throws IOException {
        String body = """
                public ReportMode read(String name, Section settings, Context context) {
                    return new ReportMode() {
                        public boolean due(ReportingUe ue, int subframe) { return true; }
                        public Set<FieldKind> fieldKinds() { return Set.of(FieldKind.CQI); }
                        public Reporter reporter(ReportingUe ue, csiloop.math.Kernels kernels) { return null; }
                        public Reader reader(ReportingUe ue) { return null; }
                        %s
                    };
                }
                """.formatted(method);
        Path jar = PluginJar.tiny(temp, ModeKind.class, "old", body, "../releases/0.1.0/plugin-api.jar");
        Execution.of("check", "quickstart", "--plugin", jar, "--set=feedback.mode=old")
                .refused("usesLteBlocks()", "CHANGELOG.md");
    }

    private static void refused(Path jar, String why) {
        Execution.of("scenarios", "--plugin", jar).refused("--plugin " + jar, why);
    }

    @Test
    void aFaultOnEitherSideEndsTheRunAndIsNamed() throws IOException {
        Path scheduler = PluginJar.tiny(temp, SchedulerKind.class, "bad", SCHEDULER.formatted(99));
        assertThat(failure(scheduler, "scheduler.policy=bad")).contains("plug-in " + scheduler, "IndexOutOfBounds");
        Path channel = PluginJar.tiny(temp, ChannelKind.class, "bad", CHANNEL.formatted("1 / (subframe / 1000)"));
        assertThat(failure(channel, "channel.model=bad")).contains("UEs 0-9", "plug-in " + channel, "by zero");
        Path loud = PluginJar.tiny(temp, CodebookKind.class, "loud", ONE_PORT.formatted(2));
        assertThat(failure(loud, "feedback.codebook=loud")).contains("codebook loud", "power is not 1");
    }

    private static String failure(Path jar, String assignment) throws IOException {
        Path out = Files.createTempDirectory(temp, "failed");
        Execution run = Execution.of("run", "--in-process", "--plugin", jar, "--set", assignment, "--out", out);
        assertThat(run.status()).as(run.err()).isEqualTo(1);
        assertThat(Results.read(out).status()).isEqualTo("degraded");
        return Results.read(out).summary().required("reason").asText();
    }
}
