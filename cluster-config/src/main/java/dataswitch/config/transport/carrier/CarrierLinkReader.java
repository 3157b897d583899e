package dataswitch.config.transport.carrier;

import static java.util.Objects.requireNonNullElse;

import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.transport.carrier.RemoteServerSettings.Security;
import dataswitch.config.transport.ip.IpTransport;
import dataswitch.config.value.Secret;
import dataswitch.protocol.Address;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import dataswitch.protocol.SubscriberPattern;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the keys that the links to carriers share: where to listen, and which server to connect to. */
public record CarrierLinkReader(Section link) {
    private static final Pattern HOST_AND_PORT =
            Pattern.compile("(?:\\[([\\p{XDigit}:.]+)]|([\\w.-]+))(?::(\\d{1,5}))?");
    private static final List<SubscriberPattern> LOOPBACK =
            List.of(Service.TCP.pattern("127.0.0.0/8"), Service.TCP.pattern("::1"));

    /**
     * Reads {@code listen} and the keys that go with it. The carriers' protocols do not authenticate the caller, so
     * only this machine may connect unless the link has a login or an {@code allow} list.
     */
    public Optional<CarrierListenerSettings> listener(int defaultPort, Duration timeout, boolean hasLogin) {
        Optional<Endpoint> listen = (link.has("connect")
                        ? link.get("listen")
                        : link.require("listen", "listen = \"0.0.0.0\", or a connect"))
                .flatMap(it -> it.parsed(
                        text -> Endpoint.parse(text, OptionalInt.of(defaultPort)), "Write \"host\" or \"host:port\"."));
        boolean exposed =
                listen.filter(endpoint -> !endpoint.host().isLoopback()).isPresent() && !hasLogin;
        List<SubscriberPattern> allowed = (exposed
                        ? link.require("allow", "allow = [\"192.0.2.0/24\"], for the servers that may connect")
                        : listenerKey("allow"))
                .flatMap(IpTransport.PATTERNS::readList)
                .orElse(hasLogin ? List.of(SubscriberPattern.ANY) : LOOPBACK);
        int connections = listenerKey("max-connections")
                .flatMap(it -> it.integer(1, 1000))
                .orElse(32);
        return listen.map(endpoint -> new CarrierListenerSettings(endpoint, allowed, connections, timeout));
    }

    /** Returns a key that applies only to a link that listens. */
    public Optional<Value> listenerKey(String key) {
        return link.only(link.has("listen"), key, "it needs listen");
    }

    /**
     * Reads {@code connect}, {@code tls} and {@code ca-file}.
     *
     * @param supported OFF if the protocol has no TLS, ON if it has, and STARTTLS if it can also upgrade a connection
     */
    public Optional<RemoteServerSettings> server(Optional<Value> connect, int defaultPort, Security supported) {
        return server(connect, defaultPort, defaultPort, supported);
    }

    /** For a protocol that has another default port with {@code tls = on}. */
    public Optional<RemoteServerSettings> server(
            Optional<Value> connect, int plainPort, int tlsPort, Security supported) {
        Security security = supported == Security.OFF ? Security.OFF : security(supported);
        int defaultPort = security == Security.ON ? tlsPort : plainPort;
        Optional<Path> authority = supported == Security.OFF
                ? Optional.empty()
                : link.only(security != Security.OFF, "ca-file", "it needs tls").flatMap(CarrierLinkReader::authority);
        return connect.flatMap(
                it -> it.parsed(text -> parseServer(text, defaultPort, security, authority), "Write \"host:port\"."));
    }

    /** Reads {@code ca-file}, and checks that the file can be used. */
    public static Optional<Path> authority(Value caFile) {
        Optional<Path> file = caFile.file();
        try {
            RemoteServerSettings.tlsContext(file);
            return file;
        } catch (IOException e) {
            return caFile.fault("ca-file cannot be read, or holds no certificate", "Name a PEM file.");
        }
    }

    private Security security(Security supported) {
        return link.only(link.has("connect"), "tls", "it needs connect")
                .flatMap(it -> supported == Security.STARTTLS
                                && it.text()
                                        .filter("starttls"::equalsIgnoreCase)
                                        .isPresent()
                        ? Optional.of(Security.STARTTLS)
                        : it.onOff().map(on -> on ? Security.ON : Security.OFF))
                .orElse(Security.OFF);
    }

    private static RemoteServerSettings parseServer(
            String text, int defaultPort, Security security, Optional<Path> authority) {
        if (text.contains("://")) {
            throw new IllegalArgumentException("it must have no scheme, since type and tls choose the protocol");
        }
        Matcher parts = HOST_AND_PORT.matcher(text);
        if (!parts.matches()) throw new IllegalArgumentException("it is not a host and a port");
        int port = parts.group(3) == null ? defaultPort : Integer.parseInt(parts.group(3));
        if (port < 1 || port > Address.MAX_PORT) throw new IllegalArgumentException("there is no such port");
        String host = requireNonNullElse(parts.group(1), parts.group(2));
        return new RemoteServerSettings(host, port, security, authority);
    }

    public Duration duration(String key, int defaultSeconds) {
        return link.get(key).flatMap(Value::duration).orElse(Duration.ofSeconds(defaultSeconds));
    }

    /** Reads a secret that must match the regular expression {@code form}. The error does not quote the secret. */
    public static Optional<Secret> secret(Value value, String form, String problem) {
        return value.secret()
                .flatMap(secret -> secret.reveal().matches(form)
                        ? Optional.of(secret)
                        : value.fault(value.key() + " is not valid: " + problem, "Correct it."));
    }
}
