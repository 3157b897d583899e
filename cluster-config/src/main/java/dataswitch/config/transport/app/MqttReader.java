package dataswitch.config.transport.app;

import dataswitch.config.LinkSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.transport.carrier.CarrierLinkReader;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.value.Secret;
import java.util.List;
import java.util.Optional;

/** Reads links to MQTT brokers. */
final class MqttReader {
    private MqttReader() {}

    static Optional<LinkSettings> link(String name, Section link) {
        Optional<Value> connect = link.require("connect", "connect = \"127.0.0.1:1883\"");
        Optional<RemoteServerSettings> broker =
                new CarrierLinkReader(link).server(connect, 1883, 8883, RemoteServerSettings.Security.ON);
        if (!link.has("tls")
                && broker.filter(it -> !RemoteServerSettings.isLoopback(it.host()))
                        .isPresent()) {
            connect.orElseThrow()
                    .fault(
                            "the login and the telegrams would cross the network in the clear",
                            "Add tls = on, or tls = off if the network is trusted.");
        }
        MqttSettings.Version version = link.get("version")
                .flatMap(it -> it.choice(List.of(MqttSettings.Version.values()), MqttSettings.Version::number))
                .orElse(MqttSettings.Version.V5);
        String clientId = link.get("client-id").flatMap(MqttReader::name).orElse("dataswitch-" + name);
        Optional<String> user = link.get("user").flatMap(MqttReader::name);
        Optional<Secret> password = link.only(link.has("user"), "password", "it needs user")
                .flatMap(it -> CarrierLinkReader.secret(it, "(?s).{1,16000}", "it must have 1 to 16000 characters"));
        return broker.map(it -> new MqttSettings(name, it, version, clientId, user, password));
    }

    private static Optional<String> name(Value value) {
        return value.text()
                .flatMap(text -> text.matches("\\P{C}{1,256}")
                        ? Optional.of(text)
                        : value.fault(value.key() + " must have 1 to 256 printable characters", "Correct it."));
    }
}
