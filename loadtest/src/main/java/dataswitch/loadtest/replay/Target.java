package dataswitch.loadtest.replay;

import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.protocol.Address;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Subscriber;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A way into the switch under test, and the gateway or port in the files whose traffic takes it, if the user says. */
public record Target(OptionalInt port, TestEndpoint testEndpoint, String text) {
    private static final Pattern WITH_PORT = Pattern.compile("\\s*(\\d{1,5})\\s*=(.*)");

    /**
     * Reads {@code [PORT=]WAY}.
     *
     * @throws IllegalArgumentException with a message for the person who wrote it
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

    /** Who sends for a stand-in. Only towards IPv4 loopback has this machine an address for each. */
    Subscriber sender(Subscriber substitute) {
        if (!(testEndpoint instanceof TestEndpoint.Ip ip) || keepsSendersApart()) return substitute;
        return ip.endpoint().host().isV4() ? IpAddress.v4(0) : new IpAddress(0, 0);
    }

    public boolean keepsSendersApart() {
        return !(testEndpoint instanceof TestEndpoint.Ip ip)
                || (ip.isLoopback() && ip.endpoint().host().isV4());
    }
}
