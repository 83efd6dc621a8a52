package csiloop.lab.codebook;

import csiloop.arrays.NpyWriter;
import csiloop.cli.NewFile;
import csiloop.codebook.Codebook;
import csiloop.codebook.CodebookCsv;
import csiloop.settings.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.ejml.data.ZMatrixRMaj;
import picocli.CommandLine.Option;

/** The file that a codebook is written to, in the format that its name ends in. */
final class CodebookOutput {
    @Option(
            names = "--out",
            required = true,
            paramLabel = "FILE",
            description = "A .csv file, or a .npy file [index, port, layer].")
    private Path file = Path.of("");

    @Option(names = "--overwrite", description = "Replace the file if it exists.")
    private boolean overwrite;

    /** The codebook is asked for only once the file is open, so that a bad name is refused before a long search. */
    void write(Supplier<Codebook> source, List<Integer> ranks) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        if (name.endsWith(".csv")) {
            NewFile.write(
                    file,
                    overwrite,
                    out -> out.write(CodebookCsv.format(source.get(), ranks).getBytes(StandardCharsets.UTF_8)));
        } else if (!name.endsWith(".npy")) {
            throw new InputException("--out: the name must end in .csv or .npy, the format that it is written in");
        } else if (ranks.size() > 1) {
            throw new InputException("a .npy file holds one rank; add --rank with one of " + ranks);
        } else {
            NewFile.write(file, overwrite, out -> writeArray(source.get(), ranks.get(0), out));
        }
    }

    /** Uplink codewords keep their gains, and are read back only from CSV. */
    void writeCodewords(Supplier<List<ZMatrixRMaj>> source) {
        if (!file.toString().toLowerCase(Locale.ROOT).endsWith(".csv")) {
            throw new InputException("--out: the name of an uplink codebook must end in .csv");
        }
        NewFile.write(
                file,
                overwrite,
                out -> out.write(CodebookCsv.format(source.get()).getBytes(StandardCharsets.UTF_8)));
    }

    Path file() {
        return file;
    }

    private static void writeArray(Codebook codebook, int rank, OutputStream out) throws IOException {
        try (NpyWriter writer = new NpyWriter(out, new long[] {codebook.size(rank), codebook.ports(), rank})) {
            for (int index = 0; index < codebook.size(rank); index++) {
                ZMatrixRMaj w = codebook.precoder(rank, index);
                for (int i = 0; i < w.getDataLength(); i += 2) {
                    writer.write((float) w.data[i], (float) w.data[i + 1]);
                }
            }
        }
    }
}
