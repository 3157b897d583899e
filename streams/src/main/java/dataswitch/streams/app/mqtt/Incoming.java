package dataswitch.streams.app.mqtt;

import java.nio.ByteBuffer;

/**
 * A message from the broker.
 *
 * @param isRetained whether the broker sends it only because of a new subscription
 * @param acknowledge sends the PUBACK, if the message has QoS 1
 */
record Incoming(String topic, ByteBuffer payload, boolean isRetained, Runnable acknowledge) {
    static final ByteBuffer NO_PAYLOAD = ByteBuffer.allocate(0);

    int size() {
        return payload.remaining();
    }

    byte[] toArray() {
        byte[] bytes = new byte[size()];
        payload.duplicate().get(bytes);
        return bytes;
    }

    Incoming withAcknowledge(Runnable other) {
        return new Incoming(topic, payload, isRetained, other);
    }
}
