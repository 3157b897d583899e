package dataswitch.node.benchmark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.AppClient;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Selector;
import org.jspecify.annotations.Nullable;

/** The switch's WebSocket messages (RFC 6455), from the client {@code sender} to {@code receiver} on gateway 8000. */
final class WebSocketMessages implements StreamLoad.Protocol {
    private static final int TEXT = 0x81;
    private static final int PING = 0x89;

    /** Not zero, for which a server could skip the unmasking. All four bytes of the key are the same. */
    private static final int MASK = 0x5A;

    private static final String ID = "\"id\":\"";
    private static final String BODY = "\"text\":\"";

    private final byte[] telegram = telegramTo("receiver", NumberedBodies.BLANK).getBytes(US_ASCII);
    private final int bodyAt = telegram.length - "\"}".length() - NumberedBodies.SIZE;

    static String telegramTo(String client, String text) {
        return "{\"to\":\"" + client + " 8000\",\"text\":\"" + text + "\"}";
    }

    static void open(Wire wire, Selector selector, String client) throws IOException {
        String request = """
                GET /v1/stream HTTP/1.1\r
                Host: 127.0.0.1\r
                Authorization: Bearer %s\r
                Connection: Upgrade\r
                Upgrade: websocket\r
                Sec-WebSocket-Version: 13\r
                Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r
                \r
                """.formatted(AppClient.tokenOf(client));
        wire.exchange(request.getBytes(US_ASCII), selector, () -> wire.text().contains("\r\n\r\n"));
        assertThat(wire.text()).startsWith("HTTP/1.1 101");
        wire.skip(wire.text().indexOf("\r\n\r\n") + 4);
    }

    /** {@code message} must be shorter than 126 bytes. */
    static void put(Wire wire, byte[] message) {
        wire.out.put((byte) TEXT).put((byte) (0x80 | message.length)).putInt(MASK * 0x0101_0101);
        byte[] out = wire.out.array();
        int at = wire.out.position();
        for (int i = 0; i < message.length; i++) out[at + i] = (byte) (message[i] ^ MASK);
        wire.out.position(at + message.length);
    }

    /** Returns the next text message, or null if it has not come in full. Pings are skipped. */
    static @Nullable String take(Wire wire) throws IOException {
        ByteBuffer in = wire.in;
        while (in.remaining() >= 2) {
            int at = in.position();
            int head = in.get(at + 1) == 126 ? 4 : 2;
            if (in.remaining() < head) return null;
            int size = head == 4 ? in.getChar(at + 2) : in.get(at + 1);
            if (in.remaining() < head + size) return null;
            int type = in.get(at) & 0xFF;
            if (type != TEXT && type != PING) throw new IOException("An unexpected frame: " + wire.text());
            wire.skip(head + size);
            if (type == TEXT) return new String(in.array(), at + head, size, ISO_8859_1);
        }
        return null;
    }

    static void acknowledge(Wire wire, String item) {
        int at = item.indexOf(ID) + ID.length();
        put(wire, ("{\"ids\":[\"" + item.substring(at, item.indexOf('"', at)) + "\"]}").getBytes(US_ASCII));
    }

    @Override
    public void openSender(Wire wire, Selector selector) throws IOException {
        open(wire, selector, "sender");
    }

    @Override
    public void openReceiver(Wire wire, Selector selector) throws IOException {
        open(wire, selector, "receiver");
    }

    @Override
    public void putTelegram(Wire wire, NumberedBodies bodies) {
        bodies.number(telegram, bodyAt);
        put(wire, telegram);
    }

    @Override
    public void takeAnswers(Wire wire, NumberedBodies bodies) throws IOException {
        for (String answer = take(wire); answer != null; answer = take(wire)) {
            if (!answer.contains("\"accepted\"")) throw new IOException("The switch has refused a telegram: " + answer);
            bodies.onAnswer();
        }
    }

    @Override
    public void takeItems(Wire wire, NumberedBodies bodies) throws IOException {
        for (String item = take(wire); item != null; item = take(wire)) {
            int at = item.indexOf(BODY);
            if (at < 0) throw new IOException("This is not a telegram: " + item);
            bodies.onArrival(wire.in.array(), wire.in.position() - item.length() + at + BODY.length());
            acknowledge(wire, item);
        }
    }
}
