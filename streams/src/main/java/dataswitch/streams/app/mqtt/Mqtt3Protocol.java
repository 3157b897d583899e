package dataswitch.streams.app.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3AsyncClient;
import com.hivemq.client.mqtt.mqtt3.message.auth.Mqtt3SimpleAuth;
import com.hivemq.client.mqtt.mqtt3.message.auth.Mqtt3SimpleAuthBuilder;
import com.hivemq.client.mqtt.mqtt3.message.subscribe.suback.Mqtt3SubAckReturnCode;
import dataswitch.config.transport.app.MqttSettings;
import dataswitch.config.value.Secret;
import dataswitch.protocol.Bytes;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** MQTT 3.1.1. The broker cannot refuse a message, and cannot be told how large a message may be. */
record Mqtt3Protocol(Mqtt3AsyncClient client) implements Protocol {
    Mqtt3Protocol(MqttClientBuilder builder) {
        this(builder.useMqttVersion3().buildAsync());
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
                .cleanSession(false)
                .keepAlive(KEEP_ALIVE_S)
                .simpleAuth(settings.user()
                        .map(user -> login(user, settings.password()))
                        .orElse(null))
                .send();
    }

    private static Mqtt3SimpleAuth login(String user, Optional<Secret> password) {
        Mqtt3SimpleAuthBuilder.Complete login = Mqtt3SimpleAuth.builder().username(user);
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
                .thenApply(answer -> answer.getReturnCodes().contains(Mqtt3SubAckReturnCode.SUCCESS_MAXIMUM_QOS_1));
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
                .send();
    }

    @Override
    public CompletableFuture<?> disconnect() {
        return client.disconnect();
    }
}
