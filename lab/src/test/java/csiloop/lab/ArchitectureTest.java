package csiloop.lab;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The walls of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("/csiloop/v1/"))
            .importPackages("csiloop");

    /** The packages of common, lowest first. */
    private static final List<String> COMMON = List.of(
            "api",
            "math",
            "clock",
            "settings",
            "arrays",
            "radio",
            "coding",
            "codebook",
            "channel",
            "link",
            "program",
            "prediction",
            "report",
            "uplink",
            "air",
            "node",
            "scenario",
            "wire",
            "external",
            "cli");

    private static final List<String> NODES = List.of("bs", "ue", "lab");
    private static final String TELEMETRY = "v1\\.(Telemetry|MeasurementTruth|PrecoderTruth|Uplink)(OrBuilder|\\$.*)?";

    private static void forbid(String from, String namePattern) {
        noClasses()
                .that()
                .resideInAPackage("csiloop." + from + "..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(namePattern)
                .check(MAIN);
    }

    @Test
    void eachPackageUsesOnlyEarlierOnes() {
        List<String> order = Stream.concat(COMMON.stream(), NODES.stream()).toList();
        assertThat(MAIN.stream()
                        .map(type -> type.getPackageName().split("\\.", -1)[1])
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(order);
        for (int i = 0; i + 1 < order.size(); i++) {
            forbid(order.get(i), "csiloop\\.(" + String.join("|", order.subList(i + 1, order.size())) + ")\\..*");
        }
        forbid("ue", "csiloop\\.bs\\..*");
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("csiloop.(**)").should().beFreeOfCycles().check(MAIN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bs.cell", "bs.uplink"})
    void aCellKnowsOnlyWhatWasFedBack(String cell) {
        forbid(
                cell,
                "csiloop\\.((channel|air|bs\\.air|bs\\.record|scenario)\\..*|radio\\.Response|link\\.Observation|v1\\.(ChannelSamples|UplinkTransmission).*|"
                        + TELEMETRY + ")");
    }

    @Test
    void aDeviceKnowsOnlyItsObservation() {
        forbid("prediction", "csiloop\\.channel\\..*");
        forbid("ue.device", "csiloop\\.((channel|air|scenario)\\..*|" + TELEMETRY + ")");
    }

    @ParameterizedTest
    @ValueSource(strings = {"bs.cell", "bs.uplink", "ue.device"})
    void stateMachinesHaveNoSocketThreadOrClock(String machine) {
        forbid(
                machine,
                "(java\\.(net|nio\\.channels|time|util\\.concurrent)|io\\.netty|csiloop\\.wire)\\..*|java\\.lang\\.Thread.*|java\\.util\\.(Timer|Date)");
        noClasses()
                .that()
                .resideInAPackage("csiloop." + machine + "..")
                .should()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(MAIN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bs.loop", "bs.session"})
    void loopsAndSessionsAreGivenTheirClockAndConnections(String room) {
        forbid(room, "io\\.netty\\..*|csiloop\\.wire\\.Network");
        String clock =
                "java\\.lang\\.System\\.(nanoTime|currentTimeMillis)\\(\\)|java\\.time\\.Instant\\.now\\(\\)|csiloop\\.clock\\.WallClock\\.SYSTEM";
        noClasses()
                .that()
                .resideInAPackage("csiloop." + room + "..")
                .should()
                .accessTargetWhere(DescribedPredicate.describe(
                        "the system's clock is read",
                        access -> access.getTarget().getFullName().matches(clock)))
                .check(MAIN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bs.cell", "bs.uplink", "ue.device", "report", "prediction"})
    void onlyHostsOwnAProcess(String machine) {
        forbid(machine, "java\\.lang\\.(Process.*|Runtime|Thread.*)|csiloop\\.external\\..*");
    }

    @Test
    void everyJvmComputesTheSameBits() {
        String loose =
                "java\\.lang\\.(Math\\.(a?(sin|cos|tan)h?|atan2|exp|expm1|log|log10|log1p|pow|cbrt|hypot)|(Strict)?Math\\.random)\\(.*";
        noClasses()
                .should()
                .accessTargetWhere(DescribedPredicate.describe(
                        "the JVM may round as it likes",
                        access -> access.getTarget().getFullName().matches(loose)))
                .check(MAIN);
        // Keys and nonces must be unguessable, and reach no result.
        noClasses()
                .that()
                .doNotHaveFullyQualifiedName("csiloop.wire.Secret")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "java\\.(util\\.(Random|SplittableRandom|random\\..*|concurrent\\.ThreadLocalRandom)|security\\.SecureRandom)")
                .check(MAIN);
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(MAIN.stream()
                        .filter(type -> !type.getPackage().isAnnotatedWith(NullMarked.class))
                        .map(type -> type.getPackageName())
                        .distinct())
                .isEmpty();
    }
}
