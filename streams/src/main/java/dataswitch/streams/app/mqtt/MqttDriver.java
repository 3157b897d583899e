package dataswitch.streams.app.mqtt;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.GatewaySettings;
import dataswitch.config.LinkSettings;
import dataswitch.config.client.ClientSettings;
import dataswitch.config.client.Clients;
import dataswitch.config.transport.app.MqttSettings;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.link.LinkDriver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Serves the clients that name this link. Delivery is at least once in both directions, and the driver keeps nothing
 * between two connections: items stay in their inbox, and messages in the broker's session, until the other side has
 * them. So any node can take over the link.
 */
final class MqttDriver implements LinkDriver {
    private static final long CLOSE_TIME_NS = SECONDS.toNanos(1);

    private final Context context;

    /** Clients use the {@link ClientExchange}, so this stays empty. */
    private final List<GatewayAttachment> attachments = new ArrayList<>();

    private final Map<String, ClientTopics> bySendTopic = new LinkedHashMap<>();
    private @Nullable SocketThread thread;
    private @Nullable LinkParts link;
    private Clients configured = Clients.NONE;

    MqttDriver(Context context) {
        this.context = context;
    }

    @Override
    public GatewayAttachment attach(GatewaySettings gateway) {
        throw new IllegalStateException("no gateway can name an MQTT link");
    }

    @Override
    public List<? extends GatewayAttachment> attachments() {
        return attachments;
    }

    @Override
    public void connect(LinkSettings settings) throws IOException {
        BrokerConnection broker = open((MqttSettings) settings);
        LinkParts parts = new LinkParts(broker, requireNonNull(context.clients()), context);
        link = parts;
        followReload(parts);
        // Once the link is up, whatever a client publishes must reach us.
        while (!broker.isFull() && bySendTopic.values().stream().anyMatch(ClientTopics::isSubscribing)) {
            broker.check();
            context.wakeSignal().await(SECONDS.toNanos(1));
        }
    }

    private BrokerConnection open(MqttSettings settings) throws IOException {
        try {
            return open(settings, settings.version());
        } catch (IOException e) {
            if (settings.version() != MqttSettings.Version.V5 || !BrokerErrors.isVersion5Refused(e)) throw e;
            return open(settings, MqttSettings.Version.V3);
        }
    }

    private BrokerConnection open(MqttSettings settings, MqttSettings.Version version) throws IOException {
        if (thread == null) thread = new SocketThread(context.name());
        BrokerConnection broker = new BrokerConnection(settings, version, thread, context);
        broker.open();
        return broker;
    }

    @Override
    public @Nullable String poll() throws IOException {
        LinkParts parts = requireNonNull(link);
        parts.broker().check();
        followReload(parts);
        Set<String> unknown = new HashSet<>();
        for (Incoming message = parts.broker().nextMessage();
                message != null;
                message = parts.broker().nextMessage()) {
            ClientTopics topics = bySendTopic.get(message.topic());
            if (topics != null) {
                topics.onMessage(message);
            } else {
                unknown.add(message.topic());
                message.acknowledge().run();
            }
        }
        // The session can still have the subscription of a client that was removed while the link was down.
        for (String topic : unknown) {
            context.log()
                    .warn(() -> "link " + context.name() + " drops the messages on " + topic + ", which no client has");
            parts.broker().unsubscribe(topic);
        }
        for (ClientTopics topics : bySendTopic.values()) {
            topics.takeAnswers();
            topics.receive();
        }
        return null;
    }

    private void followReload(LinkParts parts) {
        Clients clients = parts.exchange().clients();
        if (clients.equals(configured)) return;
        configured = clients;
        Set<String> unwanted = new HashSet<>(bySendTopic.keySet());
        for (ClientSettings client : clients.all()) {
            client.mqtt().filter(place -> place.link().equals(context.name())).ifPresent(place -> {
                String sendTopic = ClientTopics.sendTopicOf(place.topic());
                unwanted.remove(sendTopic);
                bySendTopic
                        .computeIfAbsent(sendTopic, added -> new ClientTopics(client, place.topic(), parts))
                        .configure(client);
            });
        }
        unwanted.forEach(topic -> requireNonNull(bySendTopic.remove(topic)).remove());
    }

    @Override
    public long send(long longestNs) {
        bySendTopic.values().forEach(ClientTopics::publishItems);
        return longestNs;
    }

    @Override
    public void returnAll() {
        bySendTopic.values().forEach(ClientTopics::stopReadingItems);
    }

    @Override
    public void disconnect() {
        boolean isClosing = Thread.interrupted();
        try {
            returnAll();
            if (link != null) finish(link.broker());
        } catch (IOException interrupted) {
            isClosing = true;
        } finally {
            if (thread != null) thread.closeSockets();
            link = null;
            bySendTopic.clear();
            configured = Clients.NONE;
            if (isClosing) Thread.currentThread().interrupt();
        }
    }

    /** Waits briefly for the answers that are on their way, so that an orderly move of the link repeats nothing. */
    private void finish(BrokerConnection broker) throws IOException {
        await(() -> {
            bySendTopic.values().forEach(ClientTopics::takeAnswers);
            return broker.hasFailed() || bySendTopic.values().stream().allMatch(ClientTopics::isIdle);
        });
        if (broker.hasFailed()) return;
        bySendTopic.values().forEach(ClientTopics::takeAnswers);
        broker.disconnect();
        await(broker::hasFailed);
    }

    private void await(BooleanSupplier isDone) throws IOException {
        long deadlineNs = context.nowNs() + CLOSE_TIME_NS;
        while (!isDone.getAsBoolean() && deadlineNs - context.nowNs() > 0) {
            context.wakeSignal().await(deadlineNs - context.nowNs());
        }
    }

    @Override
    public void expire(boolean closing) {
        if (closing && thread != null) thread.stop();
    }
}
