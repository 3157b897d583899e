package dataswitch.node.benchmark;

import java.io.IOException;
import java.nio.channels.Selector;
import java.util.concurrent.locks.LockSupport;

/**
 * Streams telegrams from a sender's connection to a receiver's. Each telegram, answer and acknowledgement is a message
 * of its own, and all messages that are due go out in one write.
 */
final class StreamLoad implements AutoCloseable {
    private static final int BUFFER_BYTES = 512 << 10;
    private static final long PAUSE_NS = 100_000;

    /** How a relay's messages look. The methods that take messages leave an incomplete one in the buffer. */
    interface Protocol {
        void openSender(Wire wire, Selector selector) throws IOException;

        void openReceiver(Wire wire, Selector selector) throws IOException;

        void putTelegram(Wire wire, NumberedBodies bodies);

        void takeAnswers(Wire wire, NumberedBodies bodies) throws IOException;

        /** Also puts an acknowledgement for each item. */
        void takeItems(Wire wire, NumberedBodies bodies) throws IOException;
    }

    private final Selector selector = Selector.open();
    private final Protocol protocol;
    private final NumberedBodies bodies;
    private final Wire sender;
    private final Wire receiver;

    StreamLoad(int port, Protocol protocol, NumberedBodies bodies) throws IOException {
        this.protocol = protocol;
        this.bodies = bodies;
        receiver = new Wire(port, selector, BUFFER_BYTES);
        protocol.openReceiver(receiver, selector);
        sender = new Wire(port, selector, BUFFER_BYTES);
        protocol.openSender(sender, selector);
    }

    /** Sends until the round of the bodies is over. */
    void run() throws IOException {
        while (!bodies.isRoundOver()) {
            for (int room = bodies.room(); room > 0; room--) protocol.putTelegram(sender, bodies);
            sender.flush();
            // A reader that is woken for each packet would slow a relay that writes each packet by itself.
            LockSupport.parkNanos(PAUSE_NS);
            Wire.readReady(selector);
            protocol.takeAnswers(sender, bodies);
            protocol.takeItems(receiver, bodies);
            receiver.flush();
        }
    }

    @Override
    public void close() throws IOException {
        sender.close();
        receiver.close();
        selector.close();
    }
}
