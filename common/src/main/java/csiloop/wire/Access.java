package csiloop.wire;

import csiloop.settings.InputException;
import java.net.InetSocketAddress;
import java.util.Optional;

/**
 * How a node proves itself and checks its peers.
 *
 * @param insecure whether it may listen beyond loopback without a token
 */
public record Access(Optional<Secret> token, Optional<Tls> tls, boolean insecure) {
    public static final Access LOOPBACK = new Access(Optional.empty(), Optional.empty(), false);

    /** Returns the address, if it may be listened on. */
    public InetSocketAddress allowed(InetSocketAddress address) {
        if (token.isEmpty() && !insecure && !address.getAddress().isLoopbackAddress()) {
            throw new InputException("anyone who can reach " + Addresses.format(address) + " could connect; "
                    + "share a token through CSILOOP_TOKEN or --token-file, or add --insecure");
        }
        return address;
    }

    /** For a server that takes no token. */
    public static InetSocketAddress allowedWithoutToken(InetSocketAddress address, boolean insecure) {
        if (!insecure && !address.getAddress().isLoopbackAddress()) {
            throw new InputException("anyone who can reach " + Addresses.format(address)
                    + " could connect, and conformance tests take no token; add --insecure to allow it");
        }
        return address;
    }
}
