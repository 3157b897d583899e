package dataswitch.node.benchmark;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;

/** Sends one telegram in each request, on keep-alive connections that each wait for their answer. */
final class HttpLoad implements Turns.Load, AutoCloseable {
    static final int CONNECTIONS = 64;

    /** Its last three digits count up, which makes 1,000 destinations. */
    static final String PHONE = "27830000000";

    private static final String LENGTH = "content-length:";

    private final Selector selector = Selector.open();
    private final List<Wire> all = new ArrayList<>();
    private final int port;
    private final NumberedBodies bodies;
    private final byte[] request;
    private final int bodyAt;
    private final int destinationAt;

    /** {@code request} contains {@link #PHONE} and {@link NumberedBodies#BLANK}. */
    HttpLoad(int port, String request, NumberedBodies bodies) throws IOException {
        this.port = port;
        this.bodies = bodies;
        this.request = request.getBytes(US_ASCII);
        this.bodyAt = request.indexOf(NumberedBodies.BLANK);
        this.destinationAt = request.indexOf(PHONE) + PHONE.length() - 3;
    }

    @Override
    public void connect() throws IOException {
        while (all.size() < CONNECTIONS) all.add(new Wire(port, selector, 4096));
    }

    @Override
    public void run() throws IOException {
        Deque<Wire> idle = new ArrayDeque<>(all);
        while (!bodies.isRoundOver()) {
            for (int room = bodies.room(); room > 0 && !idle.isEmpty(); room--) send(idle.remove());
            for (Wire wire : Wire.readReady(selector)) {
                if (takeAnswer(wire)) idle.add(wire);
            }
        }
    }

    private void send(Wire wire) throws IOException {
        NumberedBodies.writeDigits(request, destinationAt, 3, bodies.sent());
        bodies.number(request, bodyAt);
        wire.out.put(request);
        wire.flush();
    }

    /** Returns false until the whole answer has come. */
    private boolean takeAnswer(Wire wire) throws IOException {
        String answer = wire.text().toLowerCase(Locale.ROOT);
        int headEnd = answer.indexOf("\r\n\r\n");
        if (headEnd < 0) return false;
        if (!answer.startsWith("http/1.1 202")) throw new IOException("The relay has refused a telegram: " + answer);
        int lengthAt = answer.indexOf(LENGTH) + LENGTH.length();
        int size = headEnd
                + 4
                + Integer.parseInt(answer.substring(lengthAt, answer.indexOf('\r', lengthAt))
                        .strip());
        if (answer.length() < size) return false;
        wire.skip(size);
        bodies.onAnswer();
        return true;
    }

    @Override
    public void close() throws IOException {
        for (Wire wire : all) wire.close();
        selector.close();
    }
}
