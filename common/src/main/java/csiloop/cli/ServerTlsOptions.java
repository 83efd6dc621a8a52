package csiloop.cli;

import csiloop.settings.InputException;
import csiloop.wire.Tls;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The TLS of a node that listens. */
public final class ServerTlsOptions {
    @Option(names = "--tls-cert", paramLabel = "FILE", description = "Listen with TLS, and this PEM certificate chain.")
    @Nullable
    Path certificate;

    @Option(names = "--tls-key", paramLabel = "FILE", description = "Its private key, as PEM.")
    @Nullable
    Path key;

    public Optional<Tls> tls() {
        if ((certificate == null) != (key == null)) {
            throw new InputException("TLS needs both --tls-cert and --tls-key");
        }
        return certificate == null || key == null ? Optional.empty() : Optional.of(Tls.server(certificate, key));
    }
}
