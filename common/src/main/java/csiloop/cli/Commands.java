package csiloop.cli;

import csiloop.record.Product;
import csiloop.settings.InputException;
import csiloop.settings.RunFailure;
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
                .setParameterExceptionHandler(Commands::misused)
                .setExecutionExceptionHandler(Commands::failed);
    }

    /** Whether the user asked for stack traces. */
    public static boolean debugging(CommandLine.ParseResult parsed) {
        return parsed.originalArgs().contains("--debug");
    }

    private static void addSharedOptions(CommandLine line) {
        CommandSpec spec = line.getCommandSpec();
        spec.mixinStandardHelpOptions(true).version("csiloop " + Product.version());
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

    private static int failed(Exception problem, CommandLine line, CommandLine.ParseResult parsed) {
        boolean explained = problem instanceof InputException || problem instanceof RunFailure;
        line.getErr()
                .println("csiloop: "
                        + (explained ? problem.getMessage() : "internal error: " + problem + "; --debug shows where"));
        if (debugging(parsed)) {
            problem.printStackTrace(line.getErr());
        }
        return problem instanceof InputException ? BAD_INPUT : FAILED;
    }
}
