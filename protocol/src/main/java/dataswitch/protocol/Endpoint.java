package dataswitch.protocol;

import java.net.InetSocketAddress;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The address and port of a socket. */
public record Endpoint(IpAddress host, int port) {
    private static final Pattern WITH_PORT = Pattern.compile("(\\[.*]|[^:]*):([^:]*)");

    public Endpoint {
        if (port < 0 || port > Address.MAX_PORT) throw new IllegalArgumentException("no such port: " + port);
    }

    public static Endpoint of(InetSocketAddress address) {
        return new Endpoint(IpAddress.of(address.getAddress()), address.getPort());
    }

    /**
     * Parses {@code host:port}, {@code [v6]:port} or, if there is a default port, a bare host. The only host name that
     * is accepted is {@code localhost}.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static Endpoint parse(String text, OptionalInt defaultPort) {
        Matcher parts = WITH_PORT.matcher(text);
        if (!parts.matches()) {
            return new Endpoint(
                    host(text), defaultPort.orElseThrow(() -> new IllegalArgumentException("the port is missing")));
        }
        String port = parts.group(2).strip();
        if (!port.matches("0*[1-9]\\d{0,4}") || Integer.parseInt(port) > Address.MAX_PORT) {
            throw new IllegalArgumentException("the port must be a number from 1 to " + Address.MAX_PORT);
        }
        return new Endpoint(host(parts.group(1).strip()), Integer.parseInt(port));
    }

    private static IpAddress host(String text) {
        return IpAddress.parse(text.equalsIgnoreCase("localhost") ? "127.0.0.1" : text)
                .orElseThrow(() -> new IllegalArgumentException("\"" + text + "\" is not an IP address"));
    }

    /** Whether a socket bound here handles the IP version of {@code peer}. Only {@code ::} handles both. */
    public boolean speaksVersionOf(IpAddress peer) {
        return host.isV4() == peer.isV4() || (!host.isV4() && host.isWildcard());
    }

    /** Whether two sockets of the same protocol would conflict if they were bound to these two endpoints. */
    public boolean collidesWith(Endpoint other) {
        return port == other.port && (host.equals(other.host) || covers(other) || other.covers(this));
    }

    private boolean covers(Endpoint other) {
        return host.isWildcard() && speaksVersionOf(other.host);
    }

    public InetSocketAddress toSocketAddress() {
        return new InetSocketAddress(host.toInetAddress(), port);
    }

    @Override
    public String toString() {
        return (host.isV4() ? host.toString() : "[" + host + "]") + ":" + port;
    }
}
