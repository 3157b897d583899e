package dataswitch.loadtest.replay;

import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.protocol.Address;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Subscriber;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An endpoint of the switch under test. {@code port} is the gateway or port in the files that it plays, if the user
 * named a port.
 */
public record Target(OptionalInt port, TestEndpoint testEndpoint, String text) {
    private static final Pattern WITH_PORT = Pattern.compile("\\s*(\\d{1,5})\\s*=(.*)");

    /**
     * Parses {@code [PORT=]ENDPOINT}.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static Target parse(String text) {
        Matcher parts = WITH_PORT.matcher(text);
        if (!parts.matches()) return new Target(OptionalInt.empty(), TestEndpoint.parse(text), text.strip());
        int port = Integer.parseInt(parts.group(1));
        if (port > Address.MAX_PORT) throw new IllegalArgumentException("there is no port " + port);
        return new Target(
                OptionalInt.of(port),
                TestEndpoint.parse(parts.group(2)),
                parts.group(2).strip());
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
