package csiloop.lab.manual;

import csiloop.cli.Commands;
import csiloop.lab.Csiloop;
import csiloop.lab.testing.Execution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** Follows the pages' commands in this JVM and in short, with a folder that stands for the working one. */
final class QuickReader {
    /** Lets every UE's first report arrive. */
    private static final List<String> SHORT = List.of("--set=warmup=0ms", "--set=duration=30ms");

    private static final Pattern FILE = Pattern.compile(
            "([\\w.]+=)?(/?[\\w/.-]+\\.(?:yaml|json|csv|npy|mat|xml|html|jar|pcapng|txt|log)|results/\\S+)");

    private static final String OTHER_PROGRAM = "it needs another program, which the example's own test starts";

    private static final Map<String, String> ONLY_PARSED = Map.of(
            "ue", "it needs a BS",
            "relay", "it needs a BS and a UE host, and RelayCommandTest runs it",
            "conform", "it takes long, and ConformCommandTest and PythonNodesTest run it",
            "study", "it cannot be shortened, and StudyCommandTest runs it",
            "calibrate", "it cannot be shortened, and CalibrationTest runs it",
            "schema", "it takes seconds, and SchemaTest runs it",
            "bench", "it goes by the wall clock, and BenchTest runs it",
            "latency", "it goes by the wall clock, and HowToTest runs it");

    private final Path folder;

    QuickReader(Path folder) {
        this.folder = folder;
    }

    /** Fails if the command is wrong. Returns the reason if it was not also run. */
    Optional<String> follow(Invocation invocation) throws IOException {
        ParseResult parsed = parse(invocation.words());
        if (parsed.isUsageHelpRequested()) {
            return Optional.empty();
        }
        String command = invocation.words().get(0);
        boolean laterCommandsNeedIt = parsed.hasMatchedOption("--junit");
        if (ONLY_PARSED.containsKey(command) && !laterCommandsNeedIt) {
            return Optional.of(ONLY_PARSED.get(command));
        }
        if (parsed.hasMatchedOption("--plugin")) {
            return Optional.of(OTHER_PROGRAM);
        }
        if (command.equals("run") || command.equals("bs")) {
            Optional<String> obstacle = obstacle(command, parsed);
            if (obstacle.isPresent()) {
                return obstacle;
            }
        }
        String out = execute(shortened(invocation.words(), parsed));
        if (invocation.redirect().isPresent()) {
            Files.writeString(folder.resolve(invocation.redirect().get()), out);
        }
        return Optional.empty();
    }

    /** By the real command line, down to the last subcommand. */
    static ParseResult parse(List<String> words) {
        ParseResult parsed = Commands.line(new Csiloop()).parseArgs(words.toArray(String[]::new));
        while (parsed.hasSubcommand()) {
            parsed = parsed.subcommand();
        }
        return parsed;
    }

    /** Resolves the scenario as it is given. */
    private Optional<String> obstacle(String command, ParseResult parsed) {
        List<String> check = new ArrayList<>(List.of("check", parsed.matchedPositionalValue(0, "quickstart")));
        for (String option : List.of("--set", "--seed")) {
            values(parsed, option).forEach(value -> check.addAll(List.of(option, value)));
        }
        boolean realTime = execute(check).contains("clock: realtime");
        if (command.equals("bs")) {
            return Optional.of("it waits for UE hosts");
        }
        if (parsed.hasMatchedOption("--external-command")) {
            return Optional.of(OTHER_PROGRAM);
        }
        return realTime ? Optional.of("it goes by the wall clock") : Optional.empty();
    }

    private List<String> shortened(List<String> words, ParseResult parsed) throws IOException {
        List<String> line = new ArrayList<>(words);
        switch (words.get(0)) {
            case "run" -> {
                remove(line, "--in-process", 0);
                line.addAll(List.of("--in-process", "--set=layout.drops=1"));
                line.addAll(SHORT);
            }
            case "sweep", "explain" -> {
                List.of("--seeds", "--on", "--sbatch").forEach(option -> remove(line, option, 1));
                line.addAll(List.of("--seeds=1", "--set=layout.drops=1"));
                line.addAll(SHORT);
            }
            case "channel" -> {
                remove(line, "--seeds", 1);
                line.add("--set=duration=1ms");
            }
            case "conform" -> line.add("--only=ue.hello.version");
            default -> {}
        }
        if (List.of("run", "sweep", "explain").contains(words.get(0)) && !parsed.hasMatchedOption("--out")) {
            line.addAll(List.of(
                    "--out",
                    "results/" + Files.createTempDirectory(folder, "run").getFileName()));
        }
        return line;
    }

    private static void remove(List<String> line, String option, int values) {
        line.removeIf(word -> word.startsWith(option + "="));
        int at = line.indexOf(option);
        if (at >= 0) {
            line.subList(at, at + 1 + values).clear();
        }
    }

    private static List<String> values(ParseResult parsed, String option) {
        return Optional.ofNullable(parsed.matchedOption(option))
                .map(OptionSpec::originalStringValues)
                .orElse(List.of());
    }

    String execute(List<String> words) {
        List<String> line = new ArrayList<>();
        for (String word : words) {
            boolean written = !line.isEmpty() && line.get(line.size() - 1).equals("--out");
            Matcher file = FILE.matcher(word);
            if (written) {
                line.add(folder.resolve(word.replaceFirst("^/", "")).toString());
            } else {
                line.add(file.matches() ? Objects.toString(file.group(1), "") + locate(file.group(2)) : word);
            }
        }
        return Execution.of(line.toArray()).succeeded();
    }

    /** A JVM cannot change its working folder, so the path is made absolute. */
    private Path locate(String path) {
        return (path.matches("(examples|vectors|deploy)/.*") ? ManualPage.ROOT : folder).resolve(path);
    }
}
