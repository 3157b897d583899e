package dataswitch.config.transport.app;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.value.Secret;
import java.util.Optional;

/** A link to the user's MQTT broker. */
public record MqttSettings(
        String name, RemoteServerSettings broker, String clientId, Optional<String> user, Optional<Secret> password)
        implements LinkSettings {
    public static final String TYPE = "mqtt";

    @Override
    public String type() {
        return TYPE;
    }

    @Override
    public boolean isOutbound() {
        return true;
    }
}
