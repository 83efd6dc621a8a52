package csiloop.wire;

import csiloop.settings.InputException;
import io.netty.channel.Channel;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.net.ssl.SSLException;

/** One side's TLS settings, from PEM files. */
public final class Tls {
    private final SslContext context;

    private Tls(SslContext context) {
        this.context = context;
    }

    /** The key is in PKCS #8, without a password. */
    public static Tls server(Path certificate, Path key) {
        try (InputStream chain = open(certificate);
                InputStream secret = open(key)) {
            return new Tls(SslContextBuilder.forServer(chain, secret).build());
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(
                    "cannot use " + certificate + " and " + key + " for TLS: " + e.getMessage()
                            + " Give a PEM certificate, and its key in PKCS #8 without a password",
                    e);
        }
    }

    /** The BS's certificate must be signed by one of these, or be one, and name the host as it was dialled. */
    public static Tls client(Path authorities) {
        try (InputStream trusted = open(authorities)) {
            return new Tls(SslContextBuilder.forClient()
                    .trustManager(trusted)
                    .endpointIdentificationAlgorithm("HTTPS")
                    .build());
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(
                    "cannot use " + authorities + " for TLS: " + e.getMessage() + " Give PEM certificates", e);
        }
    }

    boolean isServer() {
        return context.isServer();
    }

    /** A server ignores the address. */
    SslHandler handler(Channel channel, InetSocketAddress dialled) {
        return context.isServer()
                ? context.newHandler(channel.alloc())
                : context.newHandler(channel.alloc(), dialled.getHostString(), dialled.getPort());
    }

    static String describe(SSLException failure) {
        return failure instanceof NotSslRecordException
                ? "the other side does not speak TLS"
                : "TLS failed: " + failure.getMessage();
    }

    private static InputStream open(Path file) {
        try {
            return Files.newInputStream(file);
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
    }
}
