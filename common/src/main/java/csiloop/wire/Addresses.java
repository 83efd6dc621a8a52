package csiloop.wire;

import csiloop.settings.InputException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Socket addresses as users write them. */
public final class Addresses {
    private Addresses() {}

    /** From {@code HOST:PORT} or {@code [IPV6]:PORT}. Without a host it is on loopback. */
    public static InetSocketAddress parse(String text) {
        Matcher matcher =
                Pattern.compile("(?:(\\[[^\\[\\]]+]|[^:\\[\\]]*):)?(\\d{1,5})").matcher(text.strip());
        if (!matcher.matches() || Integer.parseInt(matcher.group(2)) > 0xFFFF) {
            throw new InputException("'" + text + "' is not HOST:PORT, such as 127.0.0.1:47200");
        }
        String host = Objects.requireNonNullElse(matcher.group(1), "");
        int port = Integer.parseInt(matcher.group(2));
        InetSocketAddress address = host.isEmpty() ? loopback(port) : new InetSocketAddress(host, port);
        if (address.isUnresolved()) {
            throw new InputException("no host is called '" + host + "'; check the name, or give its IP address");
        }
        return address;
    }

    public static InetSocketAddress loopback(int port) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    }

    public static String format(InetSocketAddress address) {
        String host = address.getAddress().getHostAddress();
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
    }

    public static InputException cannotListen(InetSocketAddress address, Throwable cause) {
        return new InputException(
                "cannot listen on " + format(address) + ": " + cause.getMessage()
                        + "; choose another port, or port 0 for any that is free",
                cause);
    }
}
