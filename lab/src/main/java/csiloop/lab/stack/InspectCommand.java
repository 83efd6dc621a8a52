package csiloop.lab.stack;

import csiloop.lab.inspect.Findings;
import csiloop.lab.inspect.Inspection;
import csiloop.lab.output.NewFile;
import csiloop.lab.payload.Setup;
import csiloop.lab.payload.Setups;
import csiloop.lab.payload.Spelling.Order;
import csiloop.settings.InputException;
import csiloop.settings.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code inspect} command. */
@Command(name = "inspect", description = "Decode and check every report in a real stack's log.")
public final class InspectCommand implements Runnable {
    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "LOG",
            description = "A log of srsRAN, OCUDU or OpenAirInterface, or a CSV with the columns time, ue and bits.")
    Path log;

    @Option(names = "--rrc", required = true, paramLabel = "FILE", description = UnpackCommand.RRC)
    String rrc = "";

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The folder for reports.csv and report.html.")
    Path out = Path.of("");

    @Option(names = "--overwrite", description = "Replace those files.")
    boolean overwrite;

    @Option(names = "--order", paramLabel = "ORDER", description = UnpackCommand.ORDER + " For a CSV.")
    @Nullable
    Order order;

    @Option(names = "--ue", paramLabel = "UE", description = "Only this UE: its RNTI, or its name in a CSV.")
    @Nullable
    String ue;

    @Mixin
    MessageOptions message;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Override a key of the scenario.")
    List<String> assignments = new ArrayList<>();

    @Override
    public void run() {
        Setups setups =
                message.setups(rrc, assignments).knowing(Setup.Known.NOTHING).chosen(message.report());
        Path table = out.resolve("reports.csv");
        Path page = out.resolve("report.html");
        List<Path> read =
                Stream.of(log, Path.of(rrc)).filter(Files::isRegularFile).toList();
        NewFile.check(table, overwrite, read);
        NewFile.check(page, overwrite, read);
        Findings findings = new Findings(setups);
        try (InputStream in = Files.newInputStream(log)) {
            createFolder();
            NewFile.write(table, overwrite, read, bytes -> {
                Writer rows = new OutputStreamWriter(bytes, StandardCharsets.UTF_8);
                try {
                    Inspection.run(
                            TextFiles.reader(in), Optional.ofNullable(order), Optional.ofNullable(ue), findings, rows);
                } catch (InputException e) {
                    throw new InputException(log + ": " + e.getMessage(), e);
                }
                rows.flush();
            });
        } catch (IOException e) {
            throw InputException.cannot("read", log, e);
        }
        String command = "csiloop "
                + String.join(" ", spec.root().commandLine().getParseResult().originalArgs());
        String html = findings.page("Reports in " + log.getFileName(), command).html();
        NewFile.write(page, overwrite, read, bytes -> bytes.write(html.getBytes(StandardCharsets.UTF_8)));
        PrintWriter printed = spec.commandLine().getOut();
        findings.lines().forEach(printed::println);
        printed.println("Wrote " + table + " and " + page);
        printed.flush();
    }

    private void createFolder() {
        if (Files.isDirectory(log)) {
            throw new InputException("cannot read " + log + ": it is a folder");
        }
        try {
            Files.createDirectories(out);
        } catch (IOException e) {
            throw InputException.cannot("create", out, e);
        }
    }
}
