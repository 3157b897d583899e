package dataswitch.node.benchmark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Selector;

/** MQTT 3.1.1 at QoS 1, on the topic {@code t}. Every packet is so short that its length fits one byte. */
final class MqttMessages implements StreamLoad.Protocol {
    private static final int PUBLISH_QOS_1 = 0x32;
    private static final int PUBACK = 0x40;
    private static final int ID_AT = 5;
    private static final int BODY_AT = 7;

    private final byte[] publish = Bytes.of(PUBLISH_QOS_1, BODY_AT - 2 + NumberedBodies.SIZE, 0, 1, 't', 0, 0)
            .concat(Bytes.utf8(NumberedBodies.BLANK))
            .toArray();

    @Override
    public void openSender(Wire wire, Selector selector) throws IOException {
        connect(wire, selector, 's');
    }

    @Override
    public void openReceiver(Wire wire, Selector selector) throws IOException {
        connect(wire, selector, 'r');
        Bytes subscribe = Bytes.of(0x82, 6, 0, 1, 0, 1, 't', 1);
        exchange(wire, selector, subscribe, Bytes.of(0x90, 3, 0, 1, 1));
    }

    /** Opens a clean session, with a keep-alive time of 512 seconds. */
    private static void connect(Wire wire, Selector selector, char client) throws IOException {
        Bytes connect = Bytes.of(0x10, 13, 0, 4, 'M', 'Q', 'T', 'T', 4, 2, 2, 0, 0, 1, client);
        exchange(wire, selector, connect, Bytes.of(0x20, 2, 0, 0));
    }

    private static void exchange(Wire wire, Selector selector, Bytes request, Bytes answer) throws IOException {
        wire.exchange(request.toArray(), selector, () -> wire.text().equals(answer.text(ISO_8859_1)));
        wire.skip(answer.size());
    }

    @Override
    public void putTelegram(Wire wire, NumberedBodies bodies) {
        int id = 1 + bodies.sent() % 0xFFFF;
        publish[ID_AT] = (byte) (id >> 8);
        publish[ID_AT + 1] = (byte) id;
        bodies.number(publish, BODY_AT);
        wire.out.put(publish);
    }

    @Override
    public void takeAnswers(Wire wire, NumberedBodies bodies) throws IOException {
        for (; wire.in.remaining() >= 4; wire.skip(4)) {
            expect(wire, PUBACK);
            bodies.onAnswer();
        }
    }

    @Override
    public void takeItems(Wire wire, NumberedBodies bodies) throws IOException {
        for (ByteBuffer in = wire.in; in.remaining() >= publish.length; wire.skip(publish.length)) {
            expect(wire, PUBLISH_QOS_1);
            bodies.onArrival(in.array(), in.position() + BODY_AT);
            wire.out.put((byte) PUBACK).put((byte) 2).putShort(in.getShort(in.position() + ID_AT));
        }
    }

    private static void expect(Wire wire, int type) throws IOException {
        int actual = wire.in.get(wire.in.position()) & 0xFF;
        if (actual != type) throw new IOException("Expected a packet of type " + type + ", but got " + actual);
    }
}
