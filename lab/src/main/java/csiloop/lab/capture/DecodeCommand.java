package csiloop.lab.capture;

import csiloop.cli.Commands;
import csiloop.settings.IdRanges;
import csiloop.settings.InputException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code decode} command. */
@Command(name = "decode", description = "Print a capture, with each report's bits split into named fields.")
public final class DecodeCommand implements Callable<Integer> {
    private static final Pattern SPAN = Pattern.compile("(\\d{1,10})(?:-(\\d{1,10}))?");

    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "CAPTURE", description = "A pcap or pcapng file, from --capture or from tcpdump.")
    Path capture;

    @Option(names = "--ues", paramLabel = "IDS", description = "Show only these UEs, such as 0-4,7.")
    @Nullable
    String ues;

    @Option(names = "--subframes", paramLabel = "A-B", description = "Show only these subframes of each drop.")
    @Nullable
    String subframes;

    @Option(names = "--drops", paramLabel = "A-B", description = "Show only these drops.")
    @Nullable
    String drops;

    @Override
    public Integer call() {
        PrintWriter out = spec.commandLine().getOut();
        Transcript transcript = new Transcript(
                new Transcript.Choice(
                        Optional.ofNullable(ues).map(ids -> Set.copyOf(IdRanges.parse(ids))),
                        span("--drops", drops),
                        span("--subframes", subframes)),
                out);
        try (CaptureReader reader = new CaptureReader(capture)) {
            for (var frame = reader.next(); frame.isPresent(); frame = reader.next()) {
                transcript.add(frame.get());
            }
            out.flush();
            reader.notes().forEach(note -> spec.commandLine().getErr().println(capture + ": " + note));
        }
        return Commands.DONE;
    }

    private static IntPredicate span(String option, @Nullable String text) {
        if (text == null) {
            return any -> true;
        }
        Matcher span = SPAN.matcher(text.strip());
        if (span.matches()) {
            long first = Long.parseLong(span.group(1));
            long last = span.group(2) == null ? first : Long.parseLong(span.group(2));
            if (first <= last) {
                return value -> value >= first && value <= last;
            }
        }
        throw new InputException(option + ": '" + text + "' is not a number or a rising range, such as 100-120");
    }
}
