package dataswitch.config.client;

import dataswitch.config.value.Secret;
import dataswitch.protocol.Address;
import java.util.List;
import java.util.Optional;

/**
 * One client. It has a webhook or an MQTT topic to which its items are pushed, or else it fetches them.
 *
 * @param address the client's name, and its gateway
 * @param tokens several while a token is being replaced, and none for a client that never calls the API
 */
public record ClientSettings(
        Address address,
        String application,
        List<Secret> tokens,
        Optional<WebhookSettings> webhook,
        Optional<Mqtt> mqtt) {
    /** The client's place at a broker. {@code link} is the name of a link of type mqtt. */
    public record Mqtt(String link, String topic) {}

    public boolean fetchesItems() {
        return webhook.isEmpty() && mqtt.isEmpty();
    }

    /** The name by which logs and metrics know the client. */
    public String label() {
        return application + "/" + address.subscriber();
    }
}
