package csiloop.lab.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.BiFunction;

/** Files for TLS. */
public final class Certificates {
    private Certificates() {}

    /** A self-signed certificate for 127.0.0.1 and its key, in one PEM file. */
    public static Path selfSigned(Path temp, String name) throws Exception {
        Path store = temp.resolve(name + ".p12");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", store.toString()));
        command.addAll(
                List.of(("-genkeypair -alias bs -keyalg EC -storepass secret -ext san=ip:127.0.0.1 -dname CN=" + name)
                        .split(" ", -1)));
        assertThat(new ProcessBuilder(command)
                        .redirectErrorStream(true)
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .start()
                        .waitFor())
                .isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), "secret".toCharArray());
        BiFunction<String, byte[], String> pem = (label, bytes) -> "-----BEGIN " + label + "-----\n"
                + Base64.getMimeEncoder().encodeToString(bytes) + "\n-----END " + label + "-----\n";
        return Files.writeString(
                temp.resolve(name + ".pem"),
                pem.apply("CERTIFICATE", keys.getCertificate("bs").getEncoded())
                        + pem.apply(
                                "PRIVATE KEY",
                                keys.getKey("bs", "secret".toCharArray()).getEncoded()));
    }
}
