package dataswitch.config.read;

import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.location.MlpClient;
import dataswitch.config.location.MlpListener;
import dataswitch.config.tls.KeyStores;
import dataswitch.config.value.Listener;
import dataswitch.config.value.Secret;
import dataswitch.config.value.ServerTls;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** Reads {@code mlp}, and the {@code mlp-clients} of each application. */
final class MlpReader {
    private static final int PORT = 9210;
    private static final int TLS_PORT = 9211;

    private MlpReader() {}

    static Optional<MlpListener> listener(Section mlp) {
        Optional<Value> tlsValue = mlp.get("tls");
        Optional<ServerTls> tls = tlsValue.flatMap(Value::section).flatMap(KeyStores::serverTls);
        Optional<Value> listen = mlp.require("listen", "listen = \"0.0.0.0:9211\"");
        mlp.rejectUnknownKeys();
        return listen.flatMap(it -> it.parsed(
                        text -> Endpoint.parse(text, OptionalInt.of(tlsValue.isPresent() ? TLS_PORT : PORT)),
                        "Write \"host:port\", as in \"0.0.0.0:9211\".")
                .map(endpoint -> new MlpListener(new Listener(Service.TCP, endpoint, it.origin()), tls)));
    }

    static void addClients(Section clients, String application, Map<String, MlpClient> all) {
        for (Value entry : clients.entries()) {
            entry.section()
                    .flatMap(client -> client(entry.key(), application, client))
                    .ifPresent(client -> {
                        MlpClient first = all.putIfAbsent(client.id(), client);
                        if (first != null) {
                            entry.fault(
                                    "application " + first.application() + " also has an MLP client " + client.id(),
                                    "Rename one: the name tells the application.");
                        }
                    });
        }
    }

    private static Optional<MlpClient> client(String id, String application, Section client) {
        Optional<Secret> password = client.require("password", "password = ${MLP_PASSWORD}")
                .flatMap(it -> it.secret()
                        .flatMap(secret -> secret.reveal().isBlank()
                                ? it.fault("the password is empty", "Give the client one.")
                                : Optional.of(secret)));
        List<URI> pushTo = client.get("push-to")
                .flatMap(list -> list.listOf(
                        it -> it.parsed(MlpReader::pushAddress, "Write it like \"https://dispatch.example/mlp\".")))
                .orElse(List.of());
        boolean estimates = client.get("estimates").flatMap(Value::onOff).orElse(false);
        client.rejectUnknownKeys();
        return password.map(secret -> new MlpClient(id, application, secret, pushTo, estimates));
    }

    private static URI pushAddress(String text) {
        URI address = URI.create(text);
        if (!MlpClient.isPlainHttp(address)) {
            throw new IllegalArgumentException("it is not a plain http or https address");
        }
        return address;
    }
}
