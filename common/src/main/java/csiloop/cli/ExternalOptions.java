package csiloop.cli;

import csiloop.external.ExternalCommand;
import csiloop.settings.InputException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The only place where a node learns which program of the user's to run. */
public final class ExternalOptions {
    @Option(
            names = "--external-command",
            paramLabel = "TEXT",
            description =
                    "The program and its arguments for mode external, codebook learned or predictor external. No shell reads the text.")
    @Nullable
    String text;

    @Option(
            names = "--external-timeout",
            paramLabel = "TIME",
            description = "How long that program may take over one answer. Default: 30s.")
    @Nullable
    String timeout;

    public Optional<ExternalCommand> command() {
        if (text == null && timeout != null) {
            throw new InputException("--external-timeout applies only with --external-command");
        }
        return commandBesideOthers();
    }

    /** The same where other options name programs too, so that the timeout may be for those alone. */
    public Optional<ExternalCommand> commandBesideOthers() {
        return Optional.ofNullable(text).map(given -> ExternalCommand.parse(given, timeout()));
    }

    public Duration timeout() {
        return Times.positive("--external-timeout", Objects.requireNonNullElse(timeout, "30s"));
    }
}
