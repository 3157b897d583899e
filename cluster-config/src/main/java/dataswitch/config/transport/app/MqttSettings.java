package dataswitch.config.transport.app;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.value.Secret;
import java.util.List;
import java.util.Optional;

/**
 * A link to the user's MQTT broker.
 *
 * @param version the version that is tried first
 */
public record MqttSettings(
        String name,
        RemoteServerSettings broker,
        Version version,
        String clientId,
        Optional<String> user,
        Optional<Secret> password)
        implements LinkSettings {
    public static final String TYPE = "mqtt";

    /** The values of {@code version}. */
    public enum Version {
        V5("5"),
        V3("3.1.1");

        private final String number;

        Version(String number) {
            this.number = number;
        }

        public String number() {
            return number;
        }
    }

    @Override
    public String type() {
        return TYPE;
    }

    @Override
    public Optional<List<Server>> servers() {
        return Optional.of(List.of(broker.server()));
    }

    @Override
    public boolean isOutbound() {
        return true;
    }
}
