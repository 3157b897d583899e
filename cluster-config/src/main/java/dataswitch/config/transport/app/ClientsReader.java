package dataswitch.config.transport.app;

import dataswitch.config.AdminSettings;
import dataswitch.config.GatewaySettings;
import dataswitch.config.LinkSettings;
import dataswitch.config.client.ClientApiSettings;
import dataswitch.config.client.ClientSettings;
import dataswitch.config.client.Clients;
import dataswitch.config.client.WebhookSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.transport.GatewayBlock;
import dataswitch.config.value.Secret;
import dataswitch.protocol.Address;
import dataswitch.protocol.ClientName;
import dataswitch.protocol.Service;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads {@code client-api}, and the {@code clients} of each application. */
public final class ClientsReader {
    private static final int MAX_TOPIC_LENGTH = 200;

    /** A client whose gateway is not known yet. */
    private record Draft(
            Value entry,
            ClientName name,
            String application,
            List<Secret> tokens,
            Optional<WebhookSettings> webhook,
            Optional<ClientSettings.Mqtt> mqtt) {}

    private final ClientApiSettings api;
    private final Map<String, Optional<LinkSettings>> links;
    private final List<Draft> drafts = new ArrayList<>();
    private final Map<Secret, String> tokenOwners = new HashMap<>();
    private final Map<ClientSettings.Mqtt, String> topicOwners = new HashMap<>();

    /** {@code links} has every entry of {@code links} by name. A link with an error has no settings. */
    public ClientsReader(Section root, AdminSettings admin, Map<String, Optional<LinkSettings>> links) {
        this.api = ClientApiReader.read(root.section("client-api"));
        this.links = links;
        admin.tokens()
                .forEach(token -> tokenOwners.put(
                        token.secret(), "admin.tokens." + token.principal().name()));
    }

    public void addApplication(String application, Section section) {
        Set<ClientName> names = new HashSet<>();
        for (Value entry : section.section("clients").entries()) {
            ClientName name = ClientName.parse(entry.key());
            if (name == null) {
                entry.fault(
                        "\"" + entry.key() + "\" is not a name for a client",
                        "Start it with a letter, and use up to " + ClientName.MAX_LENGTH
                                + " letters, digits, - and _.");
            } else if (!names.add(name)) {
                entry.fault("client " + name + " is given twice", "Upper and lower case are the same: rename one.");
            }
            entry.section().ifPresent(client -> addClient(entry, name, application, client));
        }
    }

    private void addClient(Value entry, @Nullable ClientName name, String application, Section client) {
        String label = "client " + entry.key() + " of " + application;
        Optional<WebhookSettings> webhook =
                client.get("webhook").flatMap(Value::section).flatMap(WebhookReader::read);
        Optional<ClientSettings.Mqtt> mqtt = client.only(
                        !client.has("webhook"), "mqtt", "a client has one inbox, and this one's goes to its webhook")
                .flatMap(Value::section)
                .flatMap(it -> mqtt(it, label));
        List<Secret> tokens = (client.has("webhook") || client.has("mqtt")
                        ? client.get("token")
                        : client.require("token", "token = ${DISPATCH_TOKEN}"))
                .flatMap(list -> list.listOf(Value::token)).orElse(List.of()).stream()
                        .distinct()
                        .toList();
        for (Secret token : tokens) {
            String first = tokenOwners.putIfAbsent(token, label);
            if (first != null) entry.fault(label + " has the same token as " + first, "Give each its own.");
        }
        client.rejectUnknownKeys();
        if (name != null) drafts.add(new Draft(entry, name, application, tokens, webhook, mqtt));
    }

    private Optional<ClientSettings.Mqtt> mqtt(Section mqtt, String label) {
        Optional<LinkSettings> link = mqtt.require("link", "link = broker")
                .flatMap(it -> new GatewayBlock(0, List.of(Service.APP), mqtt, links).link(it, MqttSettings.TYPE));
        Optional<Value> written = mqtt.require("topic", "topic = \"fleet/scada\"");
        Optional<String> topic =
                written.flatMap(it -> it.parsed(ClientsReader::topic, "Write it like \"fleet/scada\"."));
        mqtt.rejectUnknownKeys();
        if (link.isEmpty() || topic.isEmpty()) return Optional.empty();
        ClientSettings.Mqtt place = new ClientSettings.Mqtt(link.get().name(), topic.get());
        String first = topicOwners.putIfAbsent(place, label);
        return first == null
                ? Optional.of(place)
                : written.orElseThrow().fault(first + " has the same topic", "Give each its own.");
    }

    private static String topic(String text) {
        String topic = text.replaceFirst("/+$", "");
        if (topic.isEmpty() || topic.length() > MAX_TOPIC_LENGTH) {
            throw new IllegalArgumentException("it must have 1 to " + MAX_TOPIC_LENGTH + " characters");
        }
        if (!topic.matches("[^$+#\\p{C}][^+#\\p{C}]*")) {
            throw new IllegalArgumentException(
                    "it may have no wildcard or control character, and may not start with $");
        }
        return topic;
    }

    /** A client is not blamed for having no gateway unless {@code allAreValid}, since its gateway may have an error. */
    public Clients read(Collection<GatewaySettings> gateways, boolean allAreValid) {
        List<GatewaySettings> ofClients = gateways.stream()
                .filter(gateway -> gateway.service() == Service.APP)
                .toList();
        List<ClientSettings> clients = new ArrayList<>();
        for (Draft draft : drafts) {
            List<Integer> ids = ofClients.stream()
                    .filter(gateway -> gateway.application().name().equals(draft.application)
                            && gateway.subscribers().contains(draft.name))
                    .map(GatewaySettings::id)
                    .toList();
            if (ids.size() == 1) {
                clients.add(new ClientSettings(
                        new Address(draft.name, ids.get(0)),
                        draft.application,
                        draft.tokens,
                        draft.webhook,
                        draft.mqtt));
            } else if (ids.size() > 1) {
                draft.entry.fault(
                        "gateways " + ids.get(0) + " and " + ids.get(1) + " both have client " + draft.name
                                + " among their subscribers",
                        "A client sends and receives through one gateway: take it out of the other.");
            } else if (allAreValid) {
                draft.entry.fault(
                        "no gateway of " + draft.application + " has client " + draft.name + " among its subscribers",
                        "Add one, as in gateways.8000 { service = app, subscribers = [\"" + draft.name + "\"] }.");
            }
        }
        return new Clients(ofClients.isEmpty() ? Optional.empty() : Optional.of(api), clients);
    }
}
