package csiloop.cli;

import csiloop.external.ExternalCommand;
import csiloop.external.ProgramFiles;
import csiloop.node.Inputs;
import csiloop.node.Product;
import csiloop.settings.InputException;
import csiloop.settings.RunFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Runs a command, and turns its failures into one message and an exit status. */
public final class Commands {
    public static final int DONE = 0;
    public static final int FAILED = 1;
    public static final int BAD_INPUT = 2;

    private Commands() {}

    public static CommandLine line(Object command) {
        CommandLine line = new CommandLine(command);
        addSharedOptions(line);
        return line.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setExecutionStrategy(Commands::execute)
                .setParameterExceptionHandler(Commands::misused)
                .setExecutionExceptionHandler(Commands::failed);
    }

    /** A node that was started by hand tells of its sessions; one inside a larger command only warns. Call it first. */
    public static void logSessions(String node) {
        System.setProperty("org.slf4j.simpleLogger.log." + node, "info");
    }

    /** Whether the user asked for stack traces. */
    private static boolean debugging(CommandLine.ParseResult parsed) {
        return parsed.originalArgs().contains("--debug");
    }

    /** The jars that the user named, before or after any subcommand. */
    private static List<Path> plugins(CommandLine.ParseResult parsed) {
        return parsed.commandSpec().root().commandLine().getParseResult().asCommandLineList().stream()
                .flatMap(line -> line.getParseResult().matchedOptionValue("--plugin", List.<Path>of()).stream())
                .distinct()
                .toList();
    }

    /** The arguments for a command that this one starts: the options that every command takes, and then the named ones. */
    public static List<String> inherited(CommandSpec command, String... options) {
        CommandLine.ParseResult parsed = command.commandLine().getParseResult();
        List<String> arguments = new ArrayList<>();
        plugins(parsed).forEach(jar -> arguments.add("--plugin=" + jar));
        if (debugging(parsed)) {
            arguments.add("--debug");
        }
        arguments.addAll(arguments(command, options));
        return arguments;
    }

    /** These options with their present values, as arguments. One that is off or has no value is left out. */
    public static List<String> arguments(CommandSpec command, String... options) {
        List<String> arguments = new ArrayList<>();
        for (String name : options) {
            Object value = command.findOption(name).getValue();
            if (value != null && !value.equals(false)) {
                arguments.add(value instanceof Boolean ? name : name + "=" + value);
            }
        }
        return arguments;
    }

    /** Reads all that decides this command's runs beside their scenarios, which name these files. */
    public static Inputs inputs(List<Path> data, Optional<ExternalCommand> command) {
        List<Inputs.Source> files = new ArrayList<>();
        BiConsumer<Inputs.Role, List<Path>> read = (role, paths) ->
                paths.stream().filter(Files::isRegularFile).forEach(path -> files.add(Inputs.Source.read(role, path)));
        read.accept(Inputs.Role.DATA, data);
        read.accept(Inputs.Role.PLUGIN, Plugins.files());
        read.accept(Inputs.Role.PROGRAM, command.map(ProgramFiles::of).orElse(List.of()));
        return new Inputs(Product.version(), command.map(ExternalCommand::text), List.copyOf(files));
    }

    private static int execute(CommandLine.ParseResult parsed) {
        try (Plugins plugins = new Plugins()) {
            plugins(parsed).forEach(plugins::add);
            return new CommandLine.RunLast().execute(parsed);
        } catch (CommandLine.PicocliException handledLater) {
            throw handledLater;
        } catch (IOException | RuntimeException | LinkageError problem) {
            return failed(problem, parsed.commandSpec().commandLine(), parsed);
        }
    }

    private static void addSharedOptions(CommandLine line) {
        CommandSpec spec = line.getCommandSpec();
        spec.mixinStandardHelpOptions(true).version("csiloop " + Product.version());
        spec.addOption(CommandLine.Model.OptionSpec.builder("--plugin")
                .paramLabel("JAR")
                .type(List.class)
                .auxiliaryTypes(Path.class)
                .description("Add the codebooks, report modes, channel models and other kinds of a jar.")
                .build());
        spec.addOption(CommandLine.Model.OptionSpec.builder("--debug")
                .description("Show stack traces.")
                .build());
        spec.usageMessage().sortOptions(false).width(100);
        line.getSubcommands().values().forEach(Commands::addSharedOptions);
    }

    private static int misused(CommandLine.ParameterException problem, String[] arguments) {
        CommandLine line = problem.getCommandLine();
        line.getErr().println("csiloop: " + problem.getMessage());
        if (!CommandLine.UnmatchedArgumentException.printSuggestions(problem, line.getErr())) {
            line.getErr().println("See '" + line.getCommandSpec().qualifiedName() + " --help'.");
        }
        return BAD_INPUT;
    }

    private static int failed(Throwable problem, CommandLine line, CommandLine.ParseResult parsed) {
        line.getErr().println("csiloop: " + RunFailure.describe(problem));
        if (debugging(parsed)) {
            problem.printStackTrace(line.getErr());
        }
        return problem instanceof InputException ? BAD_INPUT : FAILED;
    }
}
