package csiloop.lab.codebook;

import csiloop.codebook.Codebooks;
import csiloop.codebook.PrecoderSet;
import csiloop.settings.Names;
import csiloop.settings.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that pick a codebook outside any scenario. */
final class CodebookArguments {
    @Parameters(paramLabel = "NAME", description = "A name from 'codebook list', or a codebook file.")
    private String name;

    @Option(
            names = "--ports",
            paramLabel = "N",
            description = "The number of BS antennas. Default: 8 if the codebook has it, else its lowest.")
    private @Nullable Integer ports;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "A key of the codebook, such as beams=128. Repeatable.")
    private List<String> assignments = new ArrayList<>();

    /** A name in its normal spelling, or a path as it was given. */
    String label() {
        return Codebooks.isFile(name) ? name : Names.value(name);
    }

    PrecoderSet load() {
        OptionalInt count = ports == null ? OptionalInt.empty() : OptionalInt.of(ports);
        Settings keys = Settings.empty().with(assignments);
        if (!Codebooks.isFile(name)) {
            return Codebooks.named(name, count, keys);
        }
        keys.read().finish();
        return Codebooks.ofFile(Path.of(name), count);
    }
}
