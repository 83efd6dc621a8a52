package csiloop.lab.conform;

import csiloop.cli.Commands;
import csiloop.cli.Stopping;
import csiloop.cli.Times;
import csiloop.external.ExternalCommand;
import csiloop.external.ProgramFiles;
import csiloop.lab.conform.fault.Fault;
import csiloop.lab.conform.rig.Case;
import csiloop.lab.conform.rig.Launcher;
import csiloop.lab.conform.rig.ProcessLauncher;
import csiloop.lab.conform.rig.Role;
import csiloop.lab.conform.rig.Switchboard;
import csiloop.lab.conform.rig.TestedNode;
import csiloop.lab.output.NewFile;
import csiloop.node.Product;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import csiloop.settings.RunFailure;
import csiloop.wire.Access;
import csiloop.wire.Addresses;
import csiloop.wire.Network;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code conform} command. */
@Command(
        name = "conform",
        description = "Test a UE or a BS for conformance; with no address, our own two.",
        footer = "Passing is no 3GPP certification.")
public final class ConformCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            description = "Test the UE that connects here, anew for each session.")
    @Nullable
    String listen;

    @Option(names = "--bs", paramLabel = "HOST:PORT", description = "Test the BS that listens here.")
    @Nullable
    String bs;

    @Option(
            names = "--exec",
            paramLabel = "COMMAND",
            description =
                    "Start the node for each session. {address} stands for the address, whose port may then be 0.")
    @Nullable
    String exec;

    @Option(
            names = "--fault",
            paramLabel = "NAME",
            description = "Plant a defect in our own node. 'list' prints their names.")
    @Nullable
    String fault;

    @Option(
            names = "--only",
            paramLabel = "PATTERN",
            split = ",",
            description = "Run the cases whose ids hold this text; * matches any.")
    List<String> only = new ArrayList<>();

    @Option(
            names = "--require",
            paramLabel = "PATTERN",
            split = ",",
            description = "Fail if one of these cases is not applicable.")
    List<String> require = new ArrayList<>();

    @Option(names = "--list", description = "Print the cases, and run none.")
    boolean list;

    @Option(names = "--junit", paramLabel = "FILE", description = "Write the results as JUnit XML.")
    @Nullable
    Path junit;

    @Option(names = "--capture", paramLabel = "FILE", description = "Write all sessions to a new pcapng file.")
    @Nullable
    Path capture;

    @Option(names = "--overwrite", description = "Replace the files of --junit and --capture if they exist.")
    boolean overwrite;

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "How long to wait for each message. Default: ${DEFAULT-VALUE}.")
    String timeout = "10s";

    @Option(
            names = "--wait",
            paramLabel = "TIME",
            description = "How long to wait for the node to come up. Default: ${DEFAULT-VALUE}.")
    String patience = "30s";

    @Option(names = "--insecure", description = "Allow --listen beyond loopback. The tests take no token.")
    boolean insecure;

    /** What is tested, for the JUnit XML and its page. */
    private final Map<String, String> facts = new LinkedHashMap<>();

    @Override
    public Integer call() {
        PrintWriter out = spec.commandLine().getOut();
        if ("list".equals(fault)) {
            Fault.all().forEach(each -> out.println(each.name()));
            return Commands.DONE;
        }
        Optional<Fault> planted = Optional.ofNullable(fault).map(Fault::named);
        Optional<Role> role = role(planted);
        List<Case> ofRole = Suite.all().stream()
                .filter(each -> role.isEmpty() || each.role() == role.get())
                .toList();
        List<Case> cases = only.isEmpty() ? ofRole : Suite.matching(ofRole, "--only", only);
        List<Case> required = Suite.matching(cases, "--require", require);
        if (list) {
            cases.forEach(each -> out.println(String.join("\t", each.id(), each.clause(), each.title(), each.fault())));
            return Commands.DONE;
        }
        if (capture != null) {
            check("--capture", capture);
        }
        if (junit != null) {
            if (capture != null
                    && capture.toAbsolutePath()
                            .normalize()
                            .equals(junit.toAbsolutePath().normalize())) {
                throw new InputException("--junit and --capture need a file each");
            }
            check("--junit", junit);
        }
        facts.put(
                "Cases",
                only.isEmpty()
                        ? "all " + cases.size()
                        : cases.size() + " of " + ofRole.size() + ", chosen by --only " + String.join(",", only));
        planted.ifPresent(each -> facts.put("Planted fault", each.name()));
        facts.put("Tested by", "csiloop " + Product.version());
        try (Network network = new Network()) {
            return Stopping.onSignal(network::stop, () -> conclude(run(network, cases, planted), required));
        }
    }

    /** Empty if both of our own nodes are to be tested. */
    private Optional<Role> role(Optional<Fault> planted) {
        if (Stream.of(listen, bs, fault).filter(Objects::nonNull).count() > 1) {
            throw new InputException("give only one of --listen (a UE), --bs (a BS) and --fault (our own node)");
        }
        if (exec != null && listen == null && bs == null) {
            throw new InputException(
                    "--exec needs --listen for a UE or --bs for a BS; 127.0.0.1:0 takes any free port");
        }
        return listen != null ? Optional.of(Role.UE) : bs != null ? Optional.of(Role.BS) : planted.map(Fault::role);
    }

    private void check(String option, Path file) {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder) || NewFile.isSpecial(file)) {
            throw new InputException(option + ": cannot write " + file + "; name a file in a folder that exists");
        }
        List<Path> read =
                exec == null ? List.of() : ProgramFiles.of(ExternalCommand.parse("--exec", exec, Duration.ZERO));
        NewFile.check(file, overwrite, read);
    }

    /** After the first case: a start that fails loses nothing, and a run that is interrupted leaves no earlier results as its own. */
    private void replaceEarlier(Optional<Path> captureDraft) {
        try {
            if (junit != null && overwrite) {
                Files.deleteIfExists(junit);
            }
            if (captureDraft.isPresent()) {
                Files.move(captureDraft.get(), Objects.requireNonNull(capture), StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException e) {
            throw new RunFailure("cannot replace the earlier results: " + InputException.reason(e), e);
        }
    }

    private List<CaseResult> run(Network network, List<Case> cases, Optional<Fault> planted) {
        Switchboard board = new Switchboard(network, Times.positive("--timeout", timeout));
        PrintWriter out = spec.commandLine().getOut();
        Duration wait = Times.positive("--wait", patience);
        List<CaseResult> results = new ArrayList<>();
        Optional<Path> captureDraft =
                Optional.ofNullable(capture).filter(Files::exists).map(NewFile::draftOf);
        for (Role role : cases.stream().map(Case::role).distinct().toList()) {
            Launcher launcher = launcher(role, planted);
            InetSocketAddress address = address(network, role);
            if (capture != null && results.isEmpty()) {
                network.capture(captureDraft.orElse(capture));
            }
            try (TestedNode node = new TestedNode(board, address, launcher, wait)) {
                Runner runner = new Runner(node);
                for (Case each : cases.stream()
                        .filter(candidate -> candidate.role() == role)
                        .toList()) {
                    CaseResult result = runner.run(each);
                    if (results.isEmpty()) {
                        replaceEarlier(captureDraft);
                    }
                    result.lines().forEach(out::println);
                    out.flush();
                    results.add(result);
                }
                facts.put(
                        "Tested " + role,
                        origin() + (node.software().isEmpty() ? "" : ", which calls itself " + node.software()));
                if (!node.software().isEmpty()) {
                    out.println("The " + role + " calls itself " + node.software() + ".");
                }
            }
        }
        return results;
    }

    private String origin() {
        if (exec != null) {
            return "the program " + exec;
        }
        return bs != null
                ? "the node at " + bs
                : listen != null ? "the node that connected to " + listen : "csiloop's own";
    }

    private Launcher launcher(Role role, Optional<Fault> planted) {
        if (exec != null) {
            return new ProcessLauncher(ExternalCommand.parse("--exec", exec, Duration.ZERO));
        }
        if (listen != null || bs != null) {
            return Launcher.NONE;
        }
        // Many cases end a session badly on purpose, which our nodes would warn of.
        System.setProperty("org.slf4j.simpleLogger.log." + Names.of(role), "error");
        return new OwnNodes(role, planted);
    }

    private InetSocketAddress address(Network network, Role role) {
        String given = role == Role.UE ? listen : bs;
        InetSocketAddress address = given == null ? Addresses.loopback(0) : Addresses.parse(given);
        boolean told = exec == null ? role == Role.UE : exec.contains("{address}");
        if (given != null && address.getPort() == 0 && !told) {
            throw new InputException(
                    "port 0 needs --exec with {address} in its command, so that both sides know the port");
        }
        InetSocketAddress real =
                role == Role.UE ? network.listen(Access.allowedWithoutToken(address, insecure)) : address;
        if (listen != null && exec == null) {
            spec.commandLine()
                    .getErr()
                    .println("listening on " + Addresses.format(real)
                            + "; the UE must connect again after each session");
        }
        return real;
    }

    private int conclude(List<CaseResult> results, List<Case> required) {
        PrintWriter out = spec.commandLine().getOut();
        long passed = CaseResult.count(results, CaseResult.Verdict.PASSED);
        long failed = CaseResult.count(results, CaseResult.Verdict.FAILED);
        long skipped = CaseResult.count(results, CaseResult.Verdict.SKIPPED);
        out.println(passed + " passed, " + failed + " failed, "
                + CaseResult.count(results, CaseResult.Verdict.NOT_APPLICABLE) + " not applicable"
                + (skipped > 0 ? ", " + skipped + " skipped" : "") + ". Passing is no 3GPP certification.");
        List<String> unmet = results.stream()
                .filter(result ->
                        result.verdict() == CaseResult.Verdict.NOT_APPLICABLE && required.contains(result.tested()))
                .map(result -> result.tested().id())
                .toList();
        if (!unmet.isEmpty()) {
            out.println("Required, but not applicable: " + String.join(", ", unmet));
        }
        if (passed + failed == 0) {
            out.println("No case ran.");
        }
        out.flush();
        if (junit != null) {
            // A CI server goes by the file alone, so whatever makes the status 1 is a failure there.
            List<CaseResult> judged = results.stream()
                    .map(result -> passed + failed == 0
                                    || unmet.contains(result.tested().id())
                            ? result.unmet()
                            : result)
                    .toList();
            NewFile.write(junit, overwrite, file -> JUnitXml.write(facts, judged, file));
        }
        return passed > 0 && failed == 0 && unmet.isEmpty() ? Commands.DONE : Commands.FAILED;
    }
}
