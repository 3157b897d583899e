package dataswitch.loadtest.replay;

import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.protocol.Address;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Subscriber;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An endpoint of the switch under test. {@code port} is the gateway or port in the files that it plays, if the user
 * named a port.
 */
public record Target(OptionalInt port, TestEndpoint testEndpoint, String text) {
    private static final Pattern WITH_PORT = Pattern.compile("\\s*(\\d{1,5})\\s*=(.*)");

    private static final Pattern CLIENTS = Pattern.compile("(?i)app\\s+(\\S+)");

    /** As {@link #parse(String, Map)}, without any client's token. */
    public static Target parse(String text) {
        return parse(text, Map.of());
    }

    /**
     * Parses {@code [PORT=]ENDPOINT}. {@code tokens} are by the names of the clients that it may play.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static Target parse(String text, Map<String, String> tokens) {
        Matcher parts = WITH_PORT.matcher(text);
        OptionalInt port = parts.matches() ? OptionalInt.of(Integer.parseInt(parts.group(1))) : OptionalInt.empty();
        if (port.orElse(0) > Address.MAX_PORT) {
            throw new IllegalArgumentException("there is no port " + port.getAsInt());
        }
        String endpoint = (port.isPresent() ? parts.group(2) : text).strip();
        Matcher clients = CLIENTS.matcher(endpoint);
        if (!clients.matches()) return new Target(port, TestEndpoint.parse(endpoint), endpoint);
        if (tokens.isEmpty()) {
            throw new IllegalArgumentException("clients need their tokens; give them with --client-tokens");
        }
        TestEndpoint.Ip address = (TestEndpoint.Ip) TestEndpoint.parse("tcp " + clients.group(1));
        return new Target(port, new TestEndpoint.Clients(address.endpoint(), tokens), endpoint);
    }

    /**
     * Returns the address to send from. On IP, this machine can send from each stand-in only to IPv4 loopback. For
     * other IP targets, this returns the wildcard.
     */
    Subscriber sender(Subscriber standIn) {
        if (!(testEndpoint instanceof TestEndpoint.Ip ip) || keepsSendersApart()) return standIn;
        return ip.endpoint().host().isV4() ? IpAddress.v4(0) : new IpAddress(0, 0);
    }

    public boolean keepsSendersApart() {
        return !(testEndpoint instanceof TestEndpoint.Ip ip)
                || (ip.isLoopback() && ip.endpoint().host().isV4());
    }
}
