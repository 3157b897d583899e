package dataswitch.streams.app.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import com.hivemq.client.mqtt.mqtt5.message.auth.Mqtt5SimpleAuth;
import com.hivemq.client.mqtt.mqtt5.message.auth.Mqtt5SimpleAuthBuilder;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.suback.Mqtt5SubAckReasonCode;
import dataswitch.config.transport.app.MqttSettings;
import dataswitch.config.value.Secret;
import dataswitch.protocol.Bytes;
import dataswitch.streams.app.ClientMessageParser;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * MQTT 5. The broker says when it refuses a message, and sends none that is too large. No Receive Maximum is set:
 * Mosquitto 2.0.11 exceeds it, and the library then disconnects.
 */
record Mqtt5Protocol(Mqtt5AsyncClient client) implements Protocol {

    /** The broker discards larger messages. This leaves room to answer a message that is somewhat too long. */
    private static final int MAX_PACKET_BYTES = 2 * ClientMessageParser.MAX_MESSAGE_BYTES;

    Mqtt5Protocol(MqttClientBuilder builder) {
        this(builder.useMqttVersion5().buildAsync());
    }

    @Override
    public CompletableFuture<?> connect(MqttSettings settings, Consumer<Incoming> receiver) {
        client.publishes(
                MqttGlobalPublishFilter.ALL,
                message -> receiver.accept(new Incoming(
                        message.getTopic().toString(),
                        message.getPayload().orElse(Incoming.NO_PAYLOAD),
                        message.isRetain(),
                        message::acknowledge)),
                true);
        return client.connectWith()
                .cleanStart(false)
                .noSessionExpiry()
                .keepAlive(KEEP_ALIVE_S)
                .restrictions()
                .maximumPacketSize(MAX_PACKET_BYTES)
                .applyRestrictions()
                .simpleAuth(settings.user()
                        .map(user -> login(user, settings.password()))
                        .orElse(null))
                .send();
    }

    private static Mqtt5SimpleAuth login(String user, Optional<Secret> password) {
        Mqtt5SimpleAuthBuilder.Complete login = Mqtt5SimpleAuth.builder().username(user);
        return password.map(it -> login.password(it.reveal().getBytes(UTF_8)))
                .orElse(login)
                .build();
    }

    @Override
    public CompletableFuture<Boolean> subscribe(String topic) {
        return client.subscribeWith()
                .topicFilter(topic)
                .qos(MqttQos.AT_LEAST_ONCE)
                .send()
                .thenApply(answer -> answer.getReasonCodes().contains(Mqtt5SubAckReasonCode.GRANTED_QOS_1));
    }

    @Override
    public CompletableFuture<?> unsubscribe(String topic) {
        return client.unsubscribeWith().topicFilter(topic).send();
    }

    @Override
    public CompletableFuture<?> publish(String topic, Bytes payload) {
        return client.publishWith()
                .topic(topic)
                .qos(MqttQos.AT_LEAST_ONCE)
                .payload(payload.toArray())
                .send()
                .thenCompose(result -> result.getError()
                        .map(CompletableFuture::failedFuture)
                        .orElseGet(() -> CompletableFuture.completedFuture(result)));
    }

    @Override
    public CompletableFuture<?> disconnect() {
        return client.disconnect();
    }
}
