package dataswitch.config.transport.app;

import dataswitch.config.LinkSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.transport.carrier.CarrierLinkReader;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.value.Secret;
import java.util.Optional;

/** Reads links to MQTT brokers. */
final class MqttReader {
    private MqttReader() {}

    static Optional<LinkSettings> link(String name, Section link) {
        Optional<RemoteServerSettings> broker = new CarrierLinkReader(link)
                .server(
                        link.require("connect", "connect = \"127.0.0.1:1883\""),
                        1883,
                        RemoteServerSettings.Security.ON);
        String clientId = link.get("client-id").flatMap(Value::text).orElse("dataswitch-" + name);
        Optional<String> user = link.get("user").flatMap(Value::text);
        Optional<Secret> password =
                link.only(user.isPresent(), "password", "it needs user").flatMap(Value::secret);
        return broker.map(it -> new MqttSettings(name, it, clientId, user, password));
    }
}
