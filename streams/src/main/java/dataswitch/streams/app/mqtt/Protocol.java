package dataswitch.streams.app.mqtt;

import dataswitch.config.transport.app.MqttSettings;
import dataswitch.protocol.Bytes;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** One version of MQTT on one connection, with QoS 1 and a persistent session. No method blocks. */
sealed interface Protocol permits Mqtt3Protocol, Mqtt5Protocol {
    int KEEP_ALIVE_S = 15;

    /** {@code receiver} is called on the socket's thread, and perhaps before the result is complete. */
    CompletableFuture<?> connect(MqttSettings settings, Consumer<Incoming> receiver);

    /** The result is whether the broker has granted QoS 1. */
    CompletableFuture<Boolean> subscribe(String topic);

    CompletableFuture<?> unsubscribe(String topic);

    /** The result completes with the PUBACK. It may never complete if the connection is lost. */
    CompletableFuture<?> publish(String topic, Bytes payload);

    CompletableFuture<?> disconnect();
}
