package csiloop.lab.codebook;

import csiloop.codebook.design.Design;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code codebook design}. */
@Command(
        name = "design",
        description = "Search for a codebook of one rank, and write it to a file.",
        footer = "The codebook may have up to 4096 entries: 2^bits x ports x rank.")
final class DesignCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "METHOD", description = "lloyd, chordal, euclidean or householder.")
    private String method;

    @Option(names = "--ports", required = true, paramLabel = "N", description = "BS antennas, 2 to 16.")
    private int ports;

    @Option(
            names = "--rank",
            required = true,
            paramLabel = "R",
            description = "Layers, 1 to 4 and fewer than the ports.")
    private int rank;

    @Option(names = "--bits", required = true, paramLabel = "B", description = "Bits of an index, 1 to 8.")
    private int bits;

    @Option(names = "--seed", paramLabel = "S", description = "The same seed gives the same file. Default: 1.")
    private long seed = 1;

    @Mixin
    private CodebookOutput output;

    @Override
    public void run() {
        Design design = new Design(method(), ports, rank, bits, seed);
        StringBuilder distances = new StringBuilder();
        output.write(
                () -> {
                    Design.Result result = design.run();
                    distances.append(
                            String.format(Locale.ROOT, "min chordal distance %.6f%n", result.minChordalDistance()));
                    if (design.method() == Design.Method.EUCLIDEAN) {
                        distances.append(String.format(
                                Locale.ROOT, "min Euclidean distance %.6f%n", result.minEuclideanDistance()));
                    }
                    return result.codebook();
                },
                List.of(rank));
        PrintWriter out = spec.commandLine().getOut();
        out.println(output.file() + ": " + (1 << bits) + " precoders of " + ports + " x " + rank);
        out.print(distances);
        out.flush();
    }

    private Design.Method method() {
        List<String> names =
                Arrays.stream(Design.Method.values()).map(Names::of).toList();
        return Arrays.stream(Design.Method.values())
                .filter(each -> Names.of(each).equals(Names.value(method)))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "there is no method '" + method + "'. " + Names.choices(Names.value(method), names)));
    }
}
