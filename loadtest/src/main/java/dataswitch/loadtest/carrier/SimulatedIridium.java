package dataswitch.loadtest.carrier;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.time.Instant;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** Simulates Iridium's DirectIP gateway. Every IMEI has a unit, which collects its messages at once. */
public final class SimulatedIridium implements AutoCloseable {
    /** The location estimate of every session: 33.925 S, 18.425 E, within 4 km. */
    private static final Bytes ESTIMATE = Bytes.hex("02 21 D8CC 12 639C 00000004");

    private final ThreadedServer server;
    private final Endpoint host;
    private final Consumer<ReceivedMessage> onMessage;
    private final AtomicInteger numbers =
            new AtomicInteger(ThreadLocalRandom.current().nextInt(30_000));
    private final AtomicInteger nextStatus = new AtomicInteger(1);

    private SimulatedIridium(ThreadedServer server, Endpoint host, Consumer<ReceivedMessage> onMessage) {
        this.server = server;
        this.host = host;
        this.onMessage = onMessage;
    }

    /** {@code host} is where the switch listens. */
    public static SimulatedIridium start(Endpoint listen, Endpoint host, Consumer<ReceivedMessage> onMessage)
            throws IOException {
        SimulatedIridium gateway = new SimulatedIridium(new ThreadedServer(listen), host, onMessage);
        gateway.server.start(gateway::serve);
        return gateway;
    }

    /**
     * Sets the status that answers the next message for a unit. With a negative status that message is not delivered.
     */
    public void answerNextWith(int status) {
        nextStatus.set(status);
    }

    /**
     * Sends a unit's session to the switch, and returns whether the switch confirmed it. An empty payload is a mailbox
     * check.
     */
    public boolean send(String imei, Bytes payload) throws IOException {
        return send(imei, numbers.incrementAndGet(), 0, payload);
    }

    public boolean send(String imei, int momsn, int status, Bytes payload) throws IOException {
        Bytes header = Bytes.bigEndian(0x8000_0000L + numbers.incrementAndGet(), 4)
                .concat(Bytes.utf8(imei))
                .concat(Bytes.of(status, momsn >> 8, momsn, 0, 0))
                .concat(Bytes.bigEndian(Instant.now().getEpochSecond(), 4));
        try (Socket socket = ThreadedServer.connect(host)) {
            socket.getOutputStream()
                    .write(element(
                                    1,
                                    element(1, header)
                                            .concat(element(3, ESTIMATE))
                                            .concat(payload.isEmpty() ? payload : element(2, payload)))
                            .toArray());
            return Bytes.wrap(socket.getInputStream().readNBytes(7)).toHex().equals("01000405000101");
        }
    }

    private void serve(Socket socket) throws IOException {
        socket.setSoTimeout(30_000);
        DataInputStream in = new DataInputStream(socket.getInputStream());
        in.readByte();
        Bytes message = Bytes.wrap(in.readNBytes(in.readUnsignedShort()));
        if (message.size() < 27 || message.at(0) != 0x41 || message.at(24) != 0x42) return;
        int status = nextStatus.getAndSet(1);
        Bytes confirmation = message.slice(3, 22)
                .concat(Bytes.bigEndian(status < 0 ? 0 : numbers.incrementAndGet(), 4))
                .concat(Bytes.bigEndian(status, 2));
        socket.getOutputStream().write(element(1, element(0x44, confirmation)).toArray());
        if (status >= 0) {
            onMessage.accept(new ReceivedMessage("gateway", message.slice(7, 22).text(US_ASCII), message.drop(27)));
        }
    }

    private static Bytes element(int id, Bytes content) {
        return Bytes.of(id).concat(Bytes.bigEndian(content.size(), 2)).concat(content);
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
