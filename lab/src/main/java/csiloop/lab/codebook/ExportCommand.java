package csiloop.lab.codebook;

import csiloop.codebook.Codebook;
import csiloop.settings.InputException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code codebook export}. */
@Command(
        name = "export",
        description = "Write a codebook's precoders, each with power 1, in the order of their indices.")
final class ExportCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Mixin
    private CodebookArguments arguments;

    @Mixin
    private CodebookOutput output;

    @Option(
            names = "--rank",
            paramLabel = "R",
            description = "Only this rank. Default: all, which only a .csv file can hold.")
    private @Nullable Integer rank;

    @Override
    public void run() {
        if (!(arguments.load() instanceof Codebook codebook)) {
            throw new InputException(
                    arguments.label() + " is unquantised or too large to list, and has no precoders to export");
        }
        List<Integer> ranks = rank == null ? codebook.ranks() : List.of(rank);
        if (!codebook.ranks().containsAll(ranks)) {
            throw new InputException(
                    "--rank: " + arguments.label() + " has ranks " + codebook.ranks() + ", not " + rank);
        }
        output.spare(List.of(Path.of(arguments.label())));
        output.write(ranks, each -> CodebookOutput.precoders(codebook, each));
        PrintWriter out = spec.commandLine().getOut();
        for (int each : ranks) {
            out.println(
                    output.file() + ": " + codebook.size(each) + " precoders of " + codebook.ports() + " x " + each);
        }
        out.flush();
    }
}
