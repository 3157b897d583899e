package dataswitch.config.transport.app;

import static java.util.Objects.requireNonNullElse;

import dataswitch.config.client.ClientApiSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.tls.KeyStores;
import dataswitch.config.value.Listener;
import dataswitch.config.value.ServerTls;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads {@code client-api}. */
final class ClientApiReader {
    private static final Endpoint DEFAULT_LISTEN = Endpoint.parse("127.0.0.1:8081", OptionalInt.empty());
    private static final Pattern ORIGIN = Pattern.compile("(https?)://([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d{1,5})?/?");

    private ClientApiReader() {}

    static ClientApiSettings read(Section api) {
        Optional<Value> listen = api.get("listen");
        Endpoint endpoint = listen.flatMap(it -> it.parsed(
                        text -> Endpoint.parse(text, OptionalInt.of(DEFAULT_LISTEN.port())),
                        "Write \"host:port\", as in \"0.0.0.0:8081\"."))
                .orElse(DEFAULT_LISTEN);
        Optional<Value> tls = api.get("tls");
        if (tls.isEmpty() && !endpoint.host().isLoopback()) {
            listen.orElseThrow()
                    .fault(
                            "the clients' tokens and telegrams would cross the network in the clear",
                            "Add client-api.tls { key-store, password }, or client-api.tls = off if a proxy adds TLS.");
        }
        ClientApiSettings settings = new ClientApiSettings(
                new Listener(Service.TCP, endpoint, listen.map(Value::origin).orElse(api.origin())),
                tls.flatMap(ClientApiReader::tls),
                api.get("origins").map(Value::list).orElse(List.of()).stream()
                        .flatMap(it -> it
                                .parsed(
                                        ClientApiReader::origin,
                                        "Write it like \"https://dispatch.example\", without a path.")
                                .stream())
                        .collect(Collectors.toUnmodifiableSet()),
                api.get("max-connections")
                        .flatMap(it -> it.integer(1, 1_000_000))
                        .orElse(10_000));
        api.rejectUnknownKeys();
        return settings;
    }

    private static Optional<ServerTls> tls(Value tls) {
        if (tls.isBlock()) return tls.section().flatMap(KeyStores::serverTls);
        return tls.onOff()
                .filter(on -> on)
                .flatMap(on -> tls.fault(
                        "TLS needs a key", "Write tls { key-store = \"server.p12\", password = ${KEY_PASSWORD} }."));
    }

    /** Returns the origin as a browser sends it, which is without the scheme's default port. */
    private static String origin(String text) {
        if (text.equals("*")) return text;
        Matcher parts = ORIGIN.matcher(text.toLowerCase(Locale.ROOT));
        if (!parts.matches()) throw new IllegalArgumentException("it is not a scheme and a host");
        String port = requireNonNullElse(parts.group(3), "");
        boolean isDefault = port.equals(parts.group(1).equals("https") ? ":443" : ":80");
        return parts.group(1) + "://" + parts.group(2) + (isDefault ? "" : port);
    }
}
