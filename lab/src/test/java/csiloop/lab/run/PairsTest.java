package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import csiloop.bs.RunPlan;
import csiloop.bs.cell.SchedulerKind;
import csiloop.bs.host.FakeRun;
import csiloop.channel.ChannelKind;
import csiloop.codebook.CodebookKind;
import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import csiloop.prediction.PredictorKind;
import csiloop.report.ModeKind;
import csiloop.settings.InputException;
import csiloop.settings.Kind;
import csiloop.settings.Kinds;
import csiloop.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestReporter;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Each two of codebook, mode, channel, scheduler and clock work together, or are refused beforehand with a reason. It takes one
 * name of each kind of codebook and channel, or with {@code -Dpairs=all} every name.
 */
@Tag("slow")
class PairsTest {
    private static final List<String> SMALL =
            List.of("ue.per_cell=2", "warmup=0ms", "duration=60ms", "record.tables=false");
    private static final List<Integer> PORTS = List.of(4, 8, 2, 3);
    private static final String REAL_TIME = "clock=realtime rehearsal=0s time_scale=0.5 max_missed=1";

    /** The reported CQI is that of the best precoder, and at it a fixed one may rightly deliver nothing. */
    private static final String FIXED = "scheduler.precoder=fixed scheduler.cqi=1";

    @TempDir
    static Path temp;

    /** Each choice is some assignments, with spaces between them. */
    private final List<List<String>> axes = List.of(
            choices("feedback.codebook", CodebookKind.class).toList(),
            Kinds.of(ModeKind.class).names().stream()
                    // These need a program and an uplink, and have their own tests.
                    .filter(name -> !name.equals("external") && !name.equals("none"))
                    .map(name -> "feedback.mode=" + name)
                    .toList(),
            choices("channel.model", ChannelKind.class).map(PairsTest::withFile).toList(),
            Stream.concat(
                            Kinds.of(SchedulerKind.class).names().stream().map(name -> "scheduler.policy=" + name),
                            Stream.of("scheduler.mode=mu", "scheduler.precoder=random", FIXED))
                    .toList(),
            choices("feedback.predictor", PredictorKind.class).toList(),
            List.of("clock=lockstep", REAL_TIME, REAL_TIME + " transport=udp"));

    private final Set<Set<String>> untried = new LinkedHashSet<>();
    private final Set<Set<String>> refused = new HashSet<>();

    private static Stream<String> choices(String key, Class<? extends Kind> sort) {
        long most = "all".equals(System.getProperty("pairs")) ? Long.MAX_VALUE : 1;
        return Kinds.of(sort).all().stream()
                .flatMap(kind -> kind.names().stream().limit(most))
                // These need a program.
                .filter(name -> !name.equals("learned") && !name.equals("external"))
                .map(name -> key + "=" + name);
    }

    private static String withFile(String channel) {
        return channel.endsWith("=trace")
                ? channel + " channel.file=" + temp.resolve("PORTS.npy") + " channel.at_end=loop"
                : channel;
    }

    @BeforeAll
    static void exportTraces() throws IOException {
        Files.writeString(temp.resolve("defaults.yaml"), "version: 1\n");
        for (int ports : PORTS) {
            Execution.of(
                            "channel",
                            "export",
                            temp.resolve("defaults.yaml"),
                            "--set=feedback.codebook=ideal",
                            "--set=duration=10ms",
                            "--set=bs.antennas=" + ports,
                            "--set=channel.model=rayleigh",
                            "--set=carrier.subbands=1",
                            "--set=carrier.samples_per_subband=1",
                            "--out",
                            temp.resolve(ports + ".npy"))
                    .succeeded();
        }
    }

    @Test
    @Timeout(value = 30, unit = TimeUnit.MINUTES)
    void eachPairWorksOrIsRefusedWithAReason(TestReporter reporter) {
        for (int one = 0; one < axes.size(); one++) {
            for (List<String> other : axes.subList(one + 1, axes.size())) {
                axes.get(one).forEach(first -> other.forEach(second -> classify(List.of(first, second))));
            }
        }
        int accepted = untried.size();
        assertThat(refused).contains(Set.of("feedback.codebook=uca", "feedback.mode=pusch-3-1"));
        assertThat(accepted).isGreaterThan(refused.size());
        SoftAssertions softly = new SoftAssertions();
        int runs = 0;
        for (; !untried.isEmpty(); runs++) {
            List<String> together = widened(List.copyOf(untried.iterator().next()));
            String words = String.join(" ", fitted(together).orElseThrow());
            softly.assertThatCode(() -> assertWorks(words)).as(words).doesNotThrowAnyException();
            together.forEach(one -> together.forEach(other -> untried.remove(pair(one, other))));
        }
        reporter.publishEntry(accepted + " pairs work in " + runs + " runs, and " + refused.size() + " are refused");
        softly.assertAll();
    }

    private void classify(List<String> two) {
        if (fitted(two).isPresent()) {
            untried.add(new TreeSet<>(two));
        } else {
            refused.add(Set.copyOf(two));
            assertThatThrownBy(() -> plan(assignments(two, PORTS.get(0))))
                    .as("%s", two)
                    .hasMessageFindingMatch("(feedback|scheduler|channel|bs|ue)\\.\\w+:? .{20,}");
        }
    }

    /** With a choice from each other axis, if one adds a pair that has not run. */
    private List<String> widened(List<String> two) {
        List<String> chosen = new ArrayList<>(two);
        for (List<String> axis : axes) {
            if (Collections.disjoint(axis, chosen)) {
                axis.stream()
                        .filter(next -> countIn(untried, chosen, next) > 0 && countIn(refused, chosen, next) == 0)
                        .sorted(Comparator.comparingLong(next -> -countIn(untried, chosen, next)))
                        .filter(next -> fitted(Stream.concat(chosen.stream(), Stream.of(next))
                                        .toList())
                                .isPresent())
                        .findFirst()
                        .ifPresent(chosen::add);
            }
        }
        return chosen;
    }

    private static long countIn(Set<Set<String>> pairs, List<String> chosen, String next) {
        return chosen.stream().filter(one -> pairs.contains(pair(one, next))).count();
    }

    private static Set<String> pair(String one, String other) {
        return Set.copyOf(List.of(one, other));
    }

    /** All assignments, at the first number of BS antennas with which they are accepted. */
    private static Optional<List<String>> fitted(List<String> choices) {
        return PORTS.stream()
                .map(ports -> assignments(choices, ports))
                .filter(PairsTest::isAccepted)
                .findFirst();
    }

    private static List<String> assignments(List<String> choices, int ports) {
        Stream<String> words = choices.stream()
                .flatMap(choice -> Stream.of(choice.replace("PORTS", "" + ports).split(" ", -1)));
        return Stream.of(SMALL.stream(), Stream.of("bs.antennas=" + ports), words)
                .flatMap(some -> some)
                .toList();
    }

    private static RunPlan plan(List<String> assignments) {
        return RunPlan.of(Settings.empty().with(assignments));
    }

    private static boolean isAccepted(List<String> assignments) {
        try {
            plan(assignments);
            return true;
        } catch (InputException refusal) {
            return false;
        }
    }

    private static void assertWorks(String words) {
        Results run = Results.run(temp, temp.resolve("defaults.yaml").toString(), words);
        assertThat(run.count("/feedback/sent")).isPositive();
        assertThat(run.count("/feedback/rejected") + run.count("/feedback/corrupted"))
                .isZero();
        // A busy machine may make every report late, so throughput in real time is judged on a fake clock.
        Results undisturbed = words.contains("realtime") ? FakeRun.undisturbed(temp, words) : run;
        assertThat(undisturbed.throughputBps()).isPositive();
    }
}
