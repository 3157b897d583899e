package dataswitch.loadtest.carrier;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Simulates an SMS centre that has a phone behind every number. It accepts any login, and joins long messages by their
 * user data header (UDH).
 */
public final class SimulatedSmsc implements AutoCloseable {
    private static final int MAX_WAITING = 10_000;
    private static final int BUFFER_BYTES = 32_768;
    private static final int UNBIND = 6;
    private static final int RESPONSE = 0x8000_0000;

    private static final int TEMPORARY_ERROR = 0x64;

    /** The body of a {@code deliver_sm}. A load test counts a refusal instead of trying again. */
    private record Delivery(Bytes body, boolean isRetried) {}

    private final ThreadedServer server;
    private final Phones phones;
    private final Queue<Delivery> waiting = new ArrayDeque<>();
    private final Map<Integer, Delivery> retriedIfRefused = new HashMap<>();
    private final List<Delivery> forNextBind = new ArrayList<>();
    private @Nullable OutputStream receiver;
    private int unanswered;
    private long failed;
    private int toThrottle;
    private int sequence;

    private SimulatedSmsc(ThreadedServer server, Consumer<ReceivedMessage> onMessage) {
        this.server = server;
        this.phones = new Phones(onMessage);
    }

    public static SimulatedSmsc start(Endpoint listen, Consumer<ReceivedMessage> onMessage) throws IOException {
        SimulatedSmsc centre = new SimulatedSmsc(new ThreadedServer(listen), onMessage);
        centre.server.start(centre::serve);
        return centre;
    }

    /**
     * Sends a text from a phone. The text waits while no client is bound as a receiver. After a temporary error, it
     * waits for the next bind.
     */
    public synchronized void send(String from, String to, String text) {
        enqueue(from, to, Bytes.utf8(text), true);
        flush();
    }

    /** Queues a message for the next {@link #flush}. Returns false if no receiver is bound or the window is full. */
    public synchronized boolean offer(String from, String to, Bytes content, int window) {
        if (receiver == null || unanswered() >= window) return false;
        enqueue(from, to, content, false);
        return true;
    }

    public synchronized int unanswered() {
        return unanswered + waiting.size();
    }

    /** Returns how many messages were answered with an error, or were unanswered when their connection ended. */
    public synchronized long failed() {
        return failed;
    }

    private void enqueue(String from, String to, Bytes content, boolean isRetried) {
        for (Phones.Part part : phones.encode(content)) {
            deliver(
                    from,
                    to,
                    part.header().isEmpty() ? 0 : 0x40,
                    part.coding(),
                    part.header().concat(part.data()),
                    isRetried);
        }
    }

    /** Makes the centre answer the next {@code submits} submits with "throttled". */
    public synchronized void throttle(int submits) {
        toThrottle = submits;
    }

    public void disconnect() throws IOException {
        server.disconnect();
    }

    private void serve(Socket socket) throws IOException {
        DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream(), BUFFER_BYTES));
        OutputStream out = new BufferedOutputStream(socket.getOutputStream(), BUFFER_BYTES);
        try {
            for (int command = 0; command != UNBIND; ) {
                int length = in.readInt();
                if (length < 16 || length > 70_000) return;
                ByteBuffer pdu = ByteBuffer.wrap(in.readNBytes(length - 4));
                command = pdu.getInt();
                answer(out, command, pdu.getInt(), pdu.getInt(), pdu);
                if (command == UNBIND || in.available() == 0) {
                    flush();
                    out.flush();
                }
            }
        } finally {
            onDisconnected(out);
        }
    }

    private synchronized void answer(OutputStream out, int command, int status, int number, ByteBuffer body)
            throws IOException {
        if (command == 4) {
            submit(out, number, body);
        } else if (command > 0) {
            write(
                    out,
                    command | RESPONSE,
                    0,
                    number,
                    command == UNBIND || command == 0x15 ? Bytes.EMPTY : Bytes.utf8("simulator\0"));
        } else if (command == (5 | RESPONSE) && unanswered > 0) {
            unanswered--;
            if (status != 0) failed++;
            Delivery answered = retriedIfRefused.remove(number);
            if (answered != null && status == TEMPORARY_ERROR) forNextBind.add(answered);
        }
        if (command == 1 || command == 9) {
            receiver = out;
            waiting.addAll(forNextBind);
            forNextBind.clear();
        }
        if (command == UNBIND) onDisconnected(out);
    }

    private synchronized void onDisconnected(OutputStream out) {
        if (!out.equals(receiver)) return;
        receiver = null;
        retriedIfRefused.clear();
        failed += unanswered;
        unanswered = 0;
    }

    private void submit(OutputStream out, int number, ByteBuffer body) throws IOException {
        if (toThrottle > 0) {
            toThrottle--;
            write(out, 4 | RESPONSE, 0x58, number, Bytes.EMPTY);
            return;
        }
        text(body, 0);
        String from = text(body, 2);
        String to = text(body, 2);
        boolean hasHeader = (body.get() & 0x40) != 0;
        text(body, 2);
        text(body, 0);
        byte[] remaining = new byte[body.remaining()];
        body.get(remaining);
        Bytes rest = Bytes.wrap(remaining);
        Bytes data = rest.slice(5, 5 + rest.at(4));
        int headerSize = hasHeader ? 1 + data.at(0) : 0;
        int id = 0x1000 + ++sequence;
        write(out, 4 | RESPONSE, 0, number, Bytes.utf8(Integer.toHexString(id) + "\0"));
        phones.receive(from, to, new Phones.Part(rest.at(2), data.slice(0, headerSize), data.drop(headerSize)));
        // Like many real centres, this one returns the id in hex but quotes it in decimal in the receipt.
        if (rest.at(0) == 1) {
            deliver(to, from, 0x04, 0, Bytes.utf8("id:" + id + " sub:001 dlvrd:001 stat:DELIVRD err:000 text:"), false);
        }
    }

    private synchronized void deliver(String from, String to, int esmClass, int coding, Bytes data, boolean isRetried) {
        if (waiting.size() + retriedIfRefused.size() + forNextBind.size() >= MAX_WAITING) return;
        Bytes body = Bytes.of(0, 1, 1)
                .concat(Bytes.utf8(from + "\0\0\0" + to + "\0"))
                .concat(Bytes.of(esmClass, 0, 0, 0, 0, 0, 0, coding, 0, data.size()))
                .concat(data);
        waiting.add(new Delivery(body, isRetried));
    }

    public synchronized void flush() {
        OutputStream out = receiver;
        if (out == null || waiting.isEmpty()) return;
        try {
            for (; !waiting.isEmpty(); waiting.remove(), unanswered++) {
                Delivery next = waiting.element();
                write(out, 5, 0, ++sequence, next.body);
                if (next.isRetried) retriedIfRefused.put(sequence, next);
            }
            out.flush();
        } catch (IOException gone) {
            onDisconnected(out);
        }
    }

    private static String text(ByteBuffer body, int skipped) {
        StringBuilder text = new StringBuilder();
        body.position(body.position() + skipped);
        for (byte c = body.get(); c != 0; c = body.get()) text.append((char) c);
        return text.toString();
    }

    private static void write(OutputStream out, int command, int status, int number, Bytes body) throws IOException {
        out.write(ByteBuffer.allocate(16 + body.size())
                .putInt(16 + body.size())
                .putInt(command)
                .putInt(status)
                .putInt(number)
                .put(body.toArray())
                .array());
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
